using System.Numerics;
using Latchlight.Avr.Core;

namespace Latchlight.Avr.Peripherals;

/// <summary>"Reset and Interrupt Vectors in ATmega328P". A lower number is served first.</summary>
internal enum Vector
{
    Int0 = 1, Int1, PinChange0, PinChange1, PinChange2, Watchdog,
    Timer2CompareA, Timer2CompareB, Timer2Overflow,
    Timer1Capture, Timer1CompareA, Timer1CompareB, Timer1Overflow,
    Timer0CompareA, Timer0CompareB, Timer0Overflow,
    SpiComplete, UsartReceived, UsartDataEmpty, UsartSent, AdcComplete, EepromReady, AnalogComparator, TwoWire, SpmReady,
}

/// <summary>Collects the peripherals' interrupt requests, and tells a peripheral when its request is served.</summary>
internal sealed class Interrupts(Cpu cpu)
{
    private static readonly string[] Names =
    [
        "RESET", "INT0", "INT1", "PCINT0", "PCINT1", "PCINT2", "WDT", "TIMER2_COMPA", "TIMER2_COMPB", "TIMER2_OVF",
        "TIMER1_CAPT", "TIMER1_COMPA", "TIMER1_COMPB", "TIMER1_OVF", "TIMER0_COMPA", "TIMER0_COMPB", "TIMER0_OVF",
        "SPI_STC", "USART_RX", "USART_UDRE", "USART_TX", "ADC", "EE_READY", "ANALOG_COMP", "TWI", "SPM_READY",
    ];

    private readonly Action?[] _onServed = new Action?[Names.Length];

    /// <summary>The vector's name as firmware spells it in <c>ISR(…)</c>.</summary>
    public static string NameOf(Vector vector) => $"{Names[(int)vector]}_vect";

    /// <summary>One bit for each of these vectors, as in <see cref="Cpu.RequestedInterrupts"/>.</summary>
    public static uint MaskOf(params Vector[] vectors) => vectors.Aggregate(0u, (mask, vector) => mask | (1u << (int)vector));

    /// <summary>Registers the clearing of a flag that the hardware clears on entering the handler.</summary>
    public void OnServed(Vector vector, Action clearFlag) => _onServed[(int)vector] = clearFlag;

    public void Request(Vector vector, bool isRequested)
    {
        uint bit = 1u << (int)vector;
        cpu.RequestedInterrupts = isRequested ? cpu.RequestedInterrupts | bit : cpu.RequestedInterrupts & ~bit;
        if (isRequested)
            cpu.Deadline = 0;
    }

    /// <summary>Enters the handler of the most urgent request.</summary>
    public Vector Serve()
    {
        int vector = BitOperations.TrailingZeroCount(cpu.RequestedInterrupts);
        _onServed[vector]?.Invoke();
        cpu.EnterInterrupt(vector);
        return (Vector)vector;
    }
}
