using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Finds the display and its pins from a capture's first traffic.</summary>
internal static class Detector
{
    /// <summary>Some dozens of frames, which cost nothing to look at, and then enough for two of the longest chain's.</summary>
    private const int QuickSteps = 50_000, PatientSteps = 800_000;

    private const int MostBusyChannels = 6, MostChannels = 32 * PinStep.MaxPins, MostAlternatives = 5;

    /// <summary>The readings that fit, likeliest first. There is at least one.</summary>
    /// <exception cref="InputException">None does.</exception>
    public static IReadOnlyList<DecodeSetup> Find(Capture capture, DecodeOptions options, CancellationToken cancellation)
    {
        List<Channel> channels = options.Pins is { } pins
            ? [.. pins.Values.Select(capture.FindChannel).DistinctBy(channel => channel.Signal)]
            : Candidates(capture, cancellation);

        // An unrelated clock can fill the sample before the display is first written. It is then left out, and the next one.
        for (int round = 0; round <= MostBusyChannels && channels.Count > 0; round++)
        {
            var sample = new Sample(capture, channels);
            Reading[] readings = [];
            int nextTry = options.IsLive ? 1 : QuickSteps, tried = -1;
            capture.Preview(channels, Look, cancellation);
            if (readings.Length == 0 && tried != sample.StepCount)
                readings = Read(sample, options);
            if (readings.Length > 0)
                return [.. readings.Take(1 + MostAlternatives).Select(reading => reading.ToSetup(capture))];
            if (sample.StepCount < PatientSteps)
                break;
            channels.Remove(sample.Busiest);

            bool Look(ReadOnlySpan<PinStep> steps, UInt128 unknown)
            {
                sample.Add(steps[..Math.Min(steps.Length, PatientSteps - sample.StepCount)], unknown);
                if (sample.StepCount < nextTry)
                    return true;
                (readings, tried) = (Read(sample, options), sample.StepCount);
                nextTry = Math.Min(PatientSteps, options.IsLive && tried < QuickSteps ? tried + 1 + (tried / 16) : tried * 4);
                return readings.Length == 0 && tried < PatientSteps;
            }
        }

        string wanted = (options.Part ?? options.Board?.Chip) is { } part ? $"the {part}" : "an HCMS, M5450 or TIL311 display";
        throw new InputException(capture.Name, null,
            $"none of its traffic looks like that of {wanted}. If one is there, name it with --part and --pins; 'latchlight "
            + "channels' lists the channels.");
    }

    private static Reading[] Read(Sample sample, DecodeOptions options)
    {
        Wire[] wires = sample.ToWires();
        if (options.Pins is { } pins)
            return PartForPins(sample, options, pins.ToDictionary(pin => pin.Key.ToLowerInvariant(), pin => WireOf(pin.Value)));

        Family? family = (options.Part ?? options.Board?.Chip)?.Family;
        Reading[] readings = family is null or Family.Hcms ? HcmsDetector.Find(wires, options) : [];
        if (readings.Length == 0 && family is null or Family.M5450)
            readings = M5450Detector.Find(sample, wires, options);
        if (readings.Length == 0 && family is null or Family.Til311)
            readings = Til311Detector.Find(wires, options);
        return readings;

        Wire WireOf(string name)
        {
            Channel channel = sample.Capture.FindChannel(name);
            return Array.Find(wires, wire => wire.Channel.Signal == channel.Signal)
                ?? throw new InputException(
                    sample.Capture.Name, null, $"the channel {Printable.Quote(name)} never has a level. Name another.");
        }
    }

    /// <summary>The roles tell the family, and the traffic tells the rest.</summary>
    private static Reading[] PartForPins(Sample sample, DecodeOptions options, Dictionary<string, Wire> pins)
    {
        Part part = Part.Parse(
            pins.ContainsKey("ce") || pins.ContainsKey("rs") ? "HCMS-3916" : pins.ContainsKey("a") ? "TIL311" : "M5450");
        Panel panel = GivenSetup.Of(sample.Capture, options with { Part = part, Lines = null }).Panel;
        pins = pins.ToDictionary(pin => panel.Roles[panel.IndexOf(pin.Key)], pin => pin.Value);
        return part.Family switch
        {
            Family.Hcms => [new(new HcmsTraffic(pins["clk"], pins["ce"]).PanelFor(pins["rs"], options), pins)],
            Family.M5450 => M5450Modules.Rank(sample, pins, panel.Count, options),
            _ => [new(panel, pins)],
        };
    }

    /// <summary>
    /// One channel for each wire. Of a simulator's thousands, those that move, and first those with a telling name.
    /// </summary>
    private static List<Channel> Candidates(Capture capture, CancellationToken cancellation)
    {
        Channel[] wires = [.. capture.Channels.Take(16 * MostChannels).OrderBy(channel => NameHints.RoleOf(channel.Name) is null)
            .DistinctBy(channel => channel.Signal).Take(MostChannels)];
        IEnumerable<Channel> chosen = wires.Length <= PinStep.MaxPins ? wires : wires.Chunk(PinStep.MaxPins).SelectMany(Moving);
        return [.. chosen.Take(PinStep.MaxPins).OrderBy(channel => channel.Index)];

        IEnumerable<Channel> Moving(Channel[] batch)
        {
            var sample = new Sample(capture, batch);
            capture.Preview(batch, (steps, unknown) =>
            {
                sample.Add(steps, unknown);
                return sample.StepCount < QuickSteps;
            }, cancellation);
            return sample.ToWires().Where(wire => wire.Edges.Length > 0 || wire.Hint is not null).Select(wire => wire.Channel);
        }
    }
}
