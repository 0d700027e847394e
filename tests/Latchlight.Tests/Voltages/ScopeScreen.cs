using System.Globalization;
using System.Text;

namespace Latchlight.Tests.Voltages;

/// <summary>What a wire and a probe do to a logic signal. The defaults are a clean 5 V signal on an 8-bit oscilloscope.</summary>
internal sealed record ProbedWire
{
    public double LowVolts { get; init; }

    public double HighVolts { get; init; } = 5;

    /// <summary>The time from 10 % to 90 % of an exponential edge.</summary>
    public double RiseNanoseconds { get; init; } = 10;

    /// <summary>The first overshoot, as a share of the swing.</summary>
    public double Ringing { get; init; }

    /// <summary>The standard deviation.</summary>
    public double NoiseVolts { get; init; } = 0.03;

    /// <summary>One step of the converter, or 0 for a simulator's exact values.</summary>
    public double StepVolts { get; init; } = 0.04;

    /// <summary>0.1 for a 10× probe that is set to 1×.</summary>
    public double Gain { get; init; } = 1;

    public double[] Sample(string levels, double slotNanoseconds, double sampleNanoseconds, Random dice)
    {
        double[] volts = new double[(int)(levels.Length * slotNanoseconds / sampleNanoseconds)];
        double from = VoltsOf(levels[0]), to = from, edgeTime = 0;
        for (int i = 0, slot = 0; i < volts.Length; i++)
        {
            double time = i * sampleNanoseconds;
            for (; slot * slotNanoseconds <= time; slot++)
            {
                if (VoltsOf(levels[slot]) == to)
                    continue;
                from = At(slot * slotNanoseconds);
                to = VoltsOf(levels[slot]);
                edgeTime = slot * slotNanoseconds;
            }

            double noise = NoiseVolts * Math.Sqrt(-2 * Math.Log(1 - dice.NextDouble())) * Math.Cos(Math.Tau * dice.NextDouble());
            double value = At(time) + noise;
            volts[i] = Gain * (StepVolts == 0 ? value : Math.Round(value / StepVolts) * StepVolts);
        }

        return volts;

        double At(double time)
        {
            double since = time - edgeTime;
            double ring = 1.5 * Ringing * Math.Exp(-since / 125) * Math.Sin(Math.Tau * since / 200);
            return to + ((from - to) * (Math.Exp(-since * Math.Log(9) / RiseNanoseconds) - ring));
        }
    }

    private double VoltsOf(char level) => level == '1' ? HighVolts : LowVolts;
}

/// <summary>An oscilloscope's record, which can be saved as each maker would. It uses none of Latchlight's code.</summary>
internal sealed class ScopeScreen(double sampleNanoseconds, params double[][] channels)
{
    public const double StartSeconds = -10e-6;

    public static string[] Layouts { get; } =
    [
        "Rigol", "Rigol, no row numbers", "Rigol, row numbers announced", "Rigol, older", "Rigol, no units", "Rigol, t0",
        "Siglent", "Siglent, older", "PicoScope", "PicoScope, German", "PicoScope, French", "PicoScope, Russian", "WaveForms",
        "Keysight", "plain", "no headings", "spaces", "pandas",
    ];

    /// <summary>Records wires whose levels are written as a 0 or 1 for each slot of time.</summary>
    public static ScopeScreen Of(
        double slotNanoseconds, double sampleNanoseconds, params (string Levels, ProbedWire Wire)[] wires)
    {
        var dice = new Random(16);
        return new(
            sampleNanoseconds,
            [.. wires.Select(each => each.Wire.Sample(each.Levels, slotNanoseconds, sampleNanoseconds, dice))]);
    }

    public ScopeScreen Only(int channel) => new(sampleNanoseconds, channels[channel]);

    public string Save(string layout = "Rigol")
    {
        string start = Text(StartSeconds, "0.000000e+00"), step = Text(sampleNanoseconds * 1e-9, "0.000000e+00");
        string names = Each(",CH{0}"), volt = Each(",Volt");
        return layout switch
        {
            "Rigol" => $"X{names},Start,Increment,\r\nSequence{volt},{start},{step},\r\n" + Rows(null, "0.00e+00", ",\r\n"),
            "Rigol, no row numbers" => $"{names[1..]},Start,Increment,\r\n{volt[1..]},{start},{step},\r\n"
                + Rows("", "0.00e+00", ",\r\n"),
            "Rigol, row numbers announced" => $"X{names},Start,Increment,\nSequence{volt},{start},{step},\n"
                + Rows("", "0.00e+00"),
            "Rigol, older" => $"{names}\r\nSecond{volt}\r\n" + Rows("0.00000e+00", "0.00e+00", ", \r\n"),
            "Rigol, no units" => $"X{Each(",CH {0} (V)")}\r\n" + Rows("0.00000e+00", "0.00e+00", "\r\n"),
            "Rigol, t0" => $"{Each(",CH{0}V")[1..]},t0 ={start}s, tInc = {step},\n" + Rows("", "0.000000E+00", ",,\n"),
            "Siglent" => $"Record Length,Analog:{channels[0].Length}\nSample Interval,{step}\nVertical Units,CH1:V,\n"
                + "Vertical Scale,CH1:1.00,\nVertical Offset,CH1:-2.00000,\nHorizontal Units,us\nHorizontal Scale,0.0000100000\n"
                + $"Model Number,SDS1104X-E\nSoftware Version,6.1.37R10\nSource{names}\nSecond{volt}\n"
                + Rows("0.00000000000", "0.00000"),
            "Siglent, older" => $"Record Length,Analog:{channels[0].Length}\nSample Rate,100000000.0\nHorizontal Scale, 0.00001\n"
                + $"Second{volt}\n" + Rows("0.00000000000", "0.00000"),
            "PicoScope" => $"Time{Each(",Channel {1}")}\r\n(us){Each(",(V)")}\r\n\r\n"
                + Rows("0.00000000", "0.00000000", "\r\n", 1e6),
            "PicoScope, German" => $"Zeit{Each(";Kanal {1}")}\r\n(ms){Each(";(mV)")}\r\n\r\n"
                + Rows("0.00000000", "0.00000000", "\r\n", 1e3, 1e3).Replace(',', ';').Replace('.', ','),
            "PicoScope, French" => $"Temps{Each("\tCanal {1}")}\r\n(µs){Each("\t(V)")}\r\n\r\n"
                + Rows("0.000", "0.000", "\r\n", 1e6).Replace(',', '\t').Replace('.', ','),
            "PicoScope, Russian" => $"Время{Each(";Канал {1}")}\r\n(мкс){Each(";(мВ)")}\r\n\r\n"
                + Rows("0.000", "0.0", "\r\n", 1e6, 1e3).Replace(',', ';').Replace('.', ','),
            "WaveForms" => "#Digilent WaveForms Oscilloscope Acquisition\n#Device Name: Discovery2\n"
                + "#Date Time: 2026-01-30 14:06:09.197\n"
                + $"#Sample rate: {Text(1e9 / sampleNanoseconds, "0.#e+00")}Hz\n#Channel 1: Range: 1 V/div Offset: -2 V\n\n"
                + $"Time (s){Each(",Channel {0} (V)")}\n" + Rows("R", "R"),
            "Keysight" => $"x-axis{Each(",{0}")}\nsecond{volt}\n"
                + Rows("+00.000000E+00;-00.000000E+00", "+00.000000E+00;-00.000000E+00"),
            "plain" => $"time{Each(",v{0}")}\n" + Rows("G9", "G4"),
            "no headings" => Rows("G9", "G4"),
            "spaces" => $" time{Each("  v({0})")}\n" + Rows("0.000000e+00", "0.000e+00").Replace(",", "  "),
            "pandas" => $",t_us{Each(",ch{0}_mV")}\n"
                + string.Concat(Rows("0.###", "0", "\n", 1e6, 1e3).Split('\n')[..^1].Select((row, i) => $"{i},{row}\n")),
            _ => throw new ArgumentOutOfRangeException(nameof(layout)),
        };
    }

    private static string Text(double number, string format) => (number + 0).ToString(format, CultureInfo.InvariantCulture);

    /// <summary>A heading for each channel, from its number and its letter.</summary>
    private string Each(string format) =>
        string.Concat(channels.Select((_, i) => string.Format(CultureInfo.InvariantCulture, format, i + 1, (char)('A' + i))));

    /// <summary>A time format of null writes row numbers, and an empty one leaves the column out.</summary>
    private string Rows(string? timeFormat, string voltFormat, string ending = "\n", double perSecond = 1, double perVolt = 1)
    {
        var text = new StringBuilder();
        for (int row = 0; row < channels[0].Length; row++)
        {
            double time = (StartSeconds + (row * sampleNanoseconds * 1e-9)) * perSecond;
            if (timeFormat != "")
                text.Append(timeFormat is null ? $"{row}" : Text(time, timeFormat)).Append(',');
            text.AppendJoin(',', channels.Select(volts => Text(volts[row] * perVolt, voltFormat))).Append(ending);
        }

        return text.ToString();
    }
}
