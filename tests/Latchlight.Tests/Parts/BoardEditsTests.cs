using Latchlight.Parts;

namespace Latchlight.Tests.Parts;

public sealed class BoardEditsTests
{
    private static readonly Board Empty = new("Mine", Part.Parse("M5451"), [new([]), new([])]) { Tails = Tails.None };

    [Fact]
    public void Giving_an_output_a_new_use_moves_it()
    {
        Board board = Empty.WithSegment(0, Segments.A, 5).WithLamp(35).WithSegment(1, Segments.G, 5)
            .WithSegment(0, Segments.B, 35);

        Assert.Equal([Segments.B, Segments.G], board.Digits.Select(digit => digit.Wired));
        Assert.Equal((0, Tails.None), (board.Lamps.Count, board.Tails));
    }

    [Fact]
    public void Digits_in_different_banks_share_an_output()
    {
        Board board = Empty.WithBank(1).WithBank(2).WithSegment(0, Segments.A, 5, bank: 1).WithSegment(1, Segments.A, 5, bank: 2)
            .WithLamp(9, bank: 2);

        Assert.Equal([1, 2, 5], board.OutputsInUse(bank: 1));
        Assert.Equal([1, 2, 5, 9], board.OutputsInUse(bank: 2));
    }

    [Fact]
    public void Removing_a_bank_renumbers_the_later_ones_and_frees_the_outputs_that_it_shared()
    {
        Board board = Empty.WithBank(1).WithBank(2).WithSegment(0, Segments.A, 5, bank: 1).WithSegment(0, Segments.B, 6)
            .WithSegment(1, Segments.A, 5, bank: 2).WithoutOutput(1);

        Assert.Equal([2], board.Banks);
        Assert.Equal([(0, Segments.B), (1, Segments.A)], board.Digits.Select(digit => (digit.Bank, digit.Wired)));
    }

    [Fact]
    public void What_does_not_exist_is_refused()
    {
        Assert.Throws<SettingException>(() => Empty.WithSegment(2, Segments.A, 1));
        Assert.Throws<SettingException>(() => Empty.WithLamp(36));
        Assert.Throws<SettingException>(() => Empty.WithLamp(1, bank: 1));
    }
}
