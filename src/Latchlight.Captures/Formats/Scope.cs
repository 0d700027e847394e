namespace Latchlight.Captures.Formats;

/// <summary>A named level of a simulator's design hierarchy.</summary>
internal sealed class Scope(string name, Scope? parent)
{
    public string Name => name;

    public Scope? Parent => parent;

    public string PathOf(string member)
    {
        var names = new Stack<string>([member]);
        for (Scope? scope = this; scope is not null; scope = scope.Parent)
            names.Push(scope.Name);
        return string.Join('.', names);
    }
}
