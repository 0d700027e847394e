namespace Latchlight.Power;

/// <summary>One result that only some families have.</summary>
public sealed record PowerDetail
{
    internal PowerDetail(string key, string label, double? value, string text)
    {
        Key = key;
        Label = label;
        Value = value;
        Text = text;
    }

    /// <summary>A name for scripts that ends in the unit of the value, such as <c>refresh_hz</c>.</summary>
    public string Key { get; }

    /// <summary>A name for people.</summary>
    public string Label { get; }

    /// <summary>The number. Null where the datasheet cannot give one.</summary>
    public double? Value { get; }

    /// <summary>The result in words.</summary>
    public string Text { get; }
}
