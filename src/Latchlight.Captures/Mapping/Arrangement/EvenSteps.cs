namespace Latchlight.Captures.Mapping;

/// <summary>Finds digits that form a number which keeps changing by one amount, such as 137. Such steps hide carries.</summary>
internal static class EvenSteps
{
    private const int MaxRows = 2000, MaxDigits = 9;

    /// <summary>Stands for a digit that is always 0. A real digit has to explain the steps better than that.</summary>
    private const int NoDigit = -1;

    /// <returns>The digits of the number, the last one first. Empty if there is no such number.</returns>
    public static int[] Find(NumberHistory numbers, int digitCount)
    {
        int[] rows = [.. numbers.Moves().Take(MaxRows)], digits = [NoDigit, .. Enumerable.Range(0, digitCount)], found = [];
        IEnumerable<int[]> candidates =
            from last in digits[1..] from next in digits where next != last select new[] { last, next };
        while (found.Length < MaxDigits)
        {
            (int[] Digits, int Misses)[] ranked =
                [.. candidates.Select(each => (each, Misses: CountMisses(numbers, rows, each))).OrderBy(each => each.Misses)];
            if (ranked is not [var best, var second, ..] || best.Digits[^1] == NoDigit
                || best.Misses > 0.15 * rows.Length || second.Misses < (1.5 * best.Misses) + 8)
            {
                break;
            }

            int[] number = found = best.Digits;
            candidates = digits.Except(number).Select(next => (int[])[.. number, next]);
        }

        return found;
    }

    /// <summary>How many changes are not the usual step, up or down. A picture that was passed over doubles a step.</summary>
    private static int CountMisses(NumberHistory numbers, int[] rows, int[] digits)
    {
        long limit = (long)Math.Pow(10, digits.Length);
        long Size(long change) => Math.Min(Math.Abs(change) % limit, limit - (Math.Abs(change) % limit));
        long ChangeAt(int row) => Enumerable.Reverse(digits)
            .Aggregate(0L, (change, digit) => (change * 10) + (digit == NoDigit ? 0 : numbers.Difference(digit, row)));

        long[] sizes = [.. rows.Select(row => Size(ChangeAt(row)))];
        long step = sizes.CountBy(size => size).OrderByDescending(each => each.Value).FirstOrDefault().Key;

        // With a step that ends in 0, the last digit plays no part.
        return step % 10 == 0 ? rows.Length : sizes.Count(size => size != step && size != Size(2 * step));
    }
}
