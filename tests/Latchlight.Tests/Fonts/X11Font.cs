using Latchlight.Faces;

namespace Latchlight.Tests.Fonts;

/// <summary>The bitmap fonts of Debian's xfonts-base. Skips the test where they or pcf2bdf are absent.</summary>
internal static class X11Font
{
    public static DotFont Load(string name)
    {
        string packed = $"/usr/share/fonts/X11/misc/{name}.pcf.gz";
        Assert.SkipUnless(File.Exists(packed), "xfonts-base is not installed.");
        using var scratch = new Scratch();
        OutsideProgram.Run(scratch.Folder, "pcf2bdf", "-o", $"{name}.bdf", packed);
        return DotFont.Load(scratch.PathOf($"{name}.bdf"));
    }
}
