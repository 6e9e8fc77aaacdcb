using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Alarms;

/// <summary>One kind of a target's traffic, in units of the lowest limit.</summary>
internal struct Load
{
    public uint Tag;

    /// <summary>A sum that fades.</summary>
    public float Sum;

    public float AtGlance;

    /// <summary>The sum's mean over the last ten seconds or so.</summary>
    public float Settled;

    /// <summary>How unlike the seconds before the last glance was: 0 if steady, 1 if new.</summary>
    public readonly float Change => AtGlance == 0 ? 1 : Math.Abs(AtGlance - Settled) / Math.Max(AtGlance, Settled);
}

/// <summary>
/// The heaviest loads, in fixed memory. Each key has four places, in one line of the cache. Where all are taken it
/// wears the lightest down, and then takes its place (Misra and Gries), so a sum is never too high.
/// </summary>
internal sealed class LoadTable
{
    public const float FadingSeconds = 2;

    private const float SettlingSeconds = 10;
    private const int Places = 4;
    private const int BucketBits = 13;

    /// <summary>Left to fade further, a sum would reach the denormal numbers, on which arithmetic is slow.</summary>
    private const float Idle = 1e-5f;

    private readonly Load[] _loads = new Load[Places << BucketBits];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(in Prefix prefix) =>
        StableHash.Combine((prefix.First.High * 0xA076_1D64_78BD_642F) + (ulong)prefix.Length, prefix.First.Low);

    /// <summary>The key of one kind of a target's traffic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(ulong target, int kind) => target + ((ulong)kind * 0x9E37_79B9_7F4A_7C15);

    /// <summary>Zero if the key has no place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SumOf(ulong key)
    {
        foreach (ref readonly var load in BucketOf(key))
        {
            if (load.Tag == (uint)key)
            {
                return load.Sum;
            }
        }

        return 0;
    }

    /// <returns>The key's load; just this amount if it has got no place.</returns>
    public Load Add(ulong key, float amount)
    {
        var bucket = BucketOf(key);
        ref var lightest = ref bucket[0];
        foreach (ref var load in bucket)
        {
            if (load.Tag == (uint)key)
            {
                load.Sum += amount;
                return load;
            }

            lightest = ref load.Sum < lightest.Sum ? ref load : ref lightest;
        }

        var newcomer = new Load { Tag = (uint)key, Sum = amount };
        lightest = lightest.Sum <= amount ? newcomer : lightest with { Sum = lightest.Sum - amount };
        return newcomer;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PassTime(int milliseconds)
    {
        var fading = MathF.Exp(-milliseconds / (1000 * FadingSeconds));
        var settling = 1 - MathF.Exp(-milliseconds / (1000 * SettlingSeconds));
        foreach (ref var load in _loads.AsSpan())
        {
            if (load.Sum > Idle)
            {
                load.AtGlance = load.Sum *= fading;
                load.Settled += settling * (load.Sum - load.Settled);
            }
            else if (load.Sum > 0)
            {
                load = default;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Load> BucketOf(ulong key) => _loads.AsSpan(Places * (int)(key >> (64 - BucketBits)), Places);
}
