namespace Latchlight.Parts;

/// <summary>The chip inside a part, which settles its bus.</summary>
public enum Family
{
    /// <summary>HCMS-39xx and HCMS-29xx dot-matrix displays.</summary>
    Hcms,

    /// <summary>The M5450 and M5451, and the LTM and TSM modules built on their protocol.</summary>
    M5450,

    /// <summary>The TIL311 hexadecimal digit.</summary>
    Til311,
}

/// <summary>The datasheet that rates a part.</summary>
internal enum Series
{
    Hcms39,
    Hcms29,
    M5450,
    Mm5450,
    Ltm,
    Tsm,
    Til311,
}
