namespace Latchlight.Cli.Commands;

/// <summary>A wrong call that a command finds by itself. Unlike a library's message, this one names the options.</summary>
internal sealed class UsageException(string message) : SettingException(Setting.None, message);
