using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Pictures;
using Latchlight.Pictures.Formats;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Gif;
using static Latchlight.Tests.Pictures.SampleFaces;

namespace Latchlight.Tests.Pictures;

public sealed class PictureRecorderTests
{
    private static readonly Face One = Hex(Digit(1)), Eight = Hex(Digit(8));

    [Fact]
    public void An_unknown_extension_is_refused_at_once() => Assert.EndsWith(
        "End it in .svg, .png or .gif.", Assert.Throws<SettingException>(() => new PictureRecorder("a.jpg")).Message);

    [Fact]
    public void A_still_shows_the_last_state()
    {
        using var scratch = new Scratch();
        Assert.Null(Record(scratch.PathOf("last.SVG"), One, Eight));
        Assert.Contains("<title>TIL311: 8</title>", File.ReadAllText(scratch.PathOf("last.SVG")), StringComparison.Ordinal);
    }

    [Fact]
    public void With_no_state_an_existing_file_is_left_alone()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("old.gif", "old");
        Assert.NotNull(Record(path));
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void A_gif_is_of_one_display()
    {
        using var scratch = new Scratch();
        Assert.Throws<ArgumentException>(() => Record(scratch.PathOf("two.gif"), One, Outputs(new Panel("M5450"))));
    }

    [Fact]
    public void A_gif_plays_every_state_for_its_time_and_leaves_no_trail()
    {
        using var scratch = new Scratch();
        Assert.Null(Record(scratch.PathOf("a.gif"), One, Eight, Eight, One));

        byte[] file = File.ReadAllBytes(scratch.PathOf("a.gif"));
        GifInfo info = GifDecoder.ReadInfo(file);
        Assert.True(GifImageDecoder.TryOpenFrames(file, out IImageFrameReader? reader));
        using (reader)
        {
            byte[] canvas = new byte[info.Width * info.Height * 4];
            List<(double? Milliseconds, bool LooksLikeFirst)> played = [];
            byte[]? first = null;
            foreach (FrameTiming frame in reader!.EnumerateFramesInto(canvas, 0, PixelFormat.Bgra32))
            {
                first ??= [.. canvas];
                played.Add((frame.Duration?.TotalMilliseconds, canvas.Zip(first, (a, b) => Math.Abs(a - b)).Max() < 24));
            }

            Assert.Equal([(250, true), (250, false), (250, false), (1000, true)], played);
        }
    }

    [Fact]
    public void Two_hundred_quick_states_are_all_kept_and_slowed()
    {
        (List<Frame> frames, string? note) = Play(Enumerable.Range(0, 200).Select(ms => At(ms, One)));
        Assert.Equal(200, frames.Count);
        Assert.All(frames[..^1], frame => Assert.Equal(20, frame.Duration.TotalMilliseconds));
        Assert.Equal("The GIF has 199 frames slowed to 20 ms, the least that viewers play.", note);
    }

    [Fact]
    public void Rounding_to_hundredths_does_not_drift()
    {
        (List<Frame> frames, string? note) = Play(Enumerable.Range(0, 101).Select(step => At(33 * step, One)));
        Assert.Equal(3300, frames[..^1].Sum(frame => frame.Duration.TotalMilliseconds));
        Assert.Null(note);
    }

    [Fact]
    public void Thinning_keeps_the_length_the_last_state_and_one_that_lasted()
    {
        Face last = Hex(Digit(15));
        (List<Frame> frames, string? note) = Play(
        [
            .. Enumerable.Range(0, 10_000).Select(ms => At(ms, One)),
            At(10_000, Eight),
            .. Enumerable.Range(10_500, 10_000).Select(ms => At(ms, One)),
            At(20_500, last),
        ]);

        Assert.StartsWith("The GIF is thinned to 200 of the 20002 states", note);
        Assert.Equal(20_500, frames[..^1].Sum(frame => frame.Duration.TotalMilliseconds), tolerance: 20);
        Assert.Equal(500, Assert.Single(frames, frame => frame.Face == Eight).Duration.TotalMilliseconds);
        Assert.Same(last, frames[^1].Face);
    }

    [Fact]
    public void A_state_of_an_hour_is_cut_to_what_a_gif_holds() =>
        Assert.Equal(655_350, Play([At(0, One), At(3_600_000, Eight)]).Frames[0].Duration.TotalMilliseconds);

    private static DisplayState At(int milliseconds, Face face) => new(PinTime.FromNanoseconds(milliseconds * 1_000_000L), face);

    private static (List<Frame> Frames, string? Note) Play(IEnumerable<DisplayState> states)
    {
        var timeline = new Timeline();
        foreach (DisplayState state in states)
            timeline.Add(state);
        return timeline.ToFrames();
    }

    private static string? Record(string path, params Face[] faces)
    {
        var recorder = new PictureRecorder(path);
        foreach ((int index, Face face) in faces.Index())
            recorder.Add(At(250 * index, face));
        return recorder.Save();
    }
}
