using System.IO.Ports;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Latchlight.Cli;

/// <summary>
/// System.IO.Ports needs a small native library on Linux and macOS, which cannot be linked in. The native binary carries it as a
/// resource, so that the tool stays one file.
/// </summary>
internal static class SerialLibrary
{
    private const string Name = "libSystem.IO.Ports.Native";

    private static readonly Lazy<nint> Unpacked = new(Unpack);

    public static void UnpackWhenNeeded()
    {
        // Every other build brings the library along by itself.
        if (!RuntimeFeature.IsDynamicCodeCompiled)
            NativeLibrary.SetDllImportResolver(typeof(SerialPort).Assembly, Resolve);
    }

    /// <returns>The library, or 0 to have the runtime look for it in the usual places.</returns>
    private static nint Resolve(string library, Assembly caller, DllImportSearchPath? searchPath)
    {
        if (library != Name)
            return 0;
        return NativeLibrary.TryLoad(library, caller, searchPath, out nint besideTheTool) ? besideTheTool : Unpacked.Value;
    }

    private static nint Unpack()
    {
        using Stream? content = typeof(SerialLibrary).Assembly.GetManifestResourceStream(Name);
        if (content is null)
            return 0;

        // Only this user can write to the new folder, and a library stays loaded after its file is deleted.
        DirectoryInfo folder = Directory.CreateTempSubdirectory("latchlight-");
        try
        {
            string path = Path.Join(folder.FullName, Name);
            using (FileStream file = File.Create(path))
                content.CopyTo(file);
            if (NativeLibrary.TryLoad(path, out nint handle))
                return handle;
            throw new HardwareException(Setting.None, $"The serial port library cannot be loaded from {Path.GetTempPath()}. "
                + "Set TMPDIR to a folder that allows programs.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
