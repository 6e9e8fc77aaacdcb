using System.Runtime.CompilerServices;

namespace Anomaly.Core;

/// <summary>Spreads a flow's packets or bytes evenly over the time that it lasted.</summary>
public static class Spread
{
    /// <summary>
    /// The part of <paramref name="total"/> that lies in [from, to), for a flow that lasted from start to end.
    /// The parts of adjacent periods add up to the total exactly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Between(long total, long start, long end, long from, long to) => start >= from && end < to
        ? total
        : Before(total, start, end, to) - Before(total, start, end, from);

    private static long Before(long total, long start, long end, long time)
    {
        if (time <= start)
        {
            return 0;
        }

        return time >= end ? total : (long)(total * ((double)(time - start) / (end - start)));
    }
}
