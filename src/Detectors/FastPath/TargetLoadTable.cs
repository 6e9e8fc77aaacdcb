using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.FastPath;

/// <summary>One kind of a target's traffic, in units of the lowest limit.</summary>
internal struct TargetLoad
{
    public uint Tag;

    /// <summary>A sum that decays exponentially.</summary>
    public float Sum;

    public float AtLastBatch;

    /// <summary>The sum's mean over the last ten seconds or so.</summary>
    public float Average;

    /// <summary>How much the sum at the last batch differs from its mean: 0 if steady, 1 if new.</summary>
    public readonly float Change =>
        AtLastBatch == 0 ? 1 : Math.Abs(AtLastBatch - Average) / Math.Max(AtLastBatch, Average);
}

/// <summary>Keeps the largest loads in fixed memory.</summary>
/// <remarks>
/// Each key maps to a bucket of four slots in one cache line. If all are taken, a new key's amount is subtracted from
/// the smallest sum, and the key takes that slot once the sum is used up (Misra and Gries). So a sum is never too high.
/// </remarks>
internal sealed class TargetLoadTable
{
    public const float DecaySeconds = 2;

    private const float AveragingSeconds = 10;
    private const int SlotsPerBucket = 4;

    /// <summary>So many that thousands of victims at once rarely fill a bucket.</summary>
    private const int BucketBits = 15;

    /// <summary>A smaller sum is cleared. It would otherwise decay to a denormal number, which is slow.</summary>
    private const float Idle = 1e-5f;

    private readonly TargetLoad[] _loads = new TargetLoad[SlotsPerBucket << BucketBits];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(in Prefix prefix) =>
        StableHash.Combine((prefix.First.High * 0xA076_1D64_78BD_642F) + (ulong)prefix.Length, prefix.First.Low);

    /// <summary>The key of one kind of a target's traffic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(ulong target, int kind) => target + ((ulong)kind * 0x9E37_79B9_7F4A_7C15);

    /// <summary>Zero if the key is not in the table.</summary>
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

    /// <returns>The key's load, or only this amount if the key got no slot.</returns>
    public TargetLoad Add(ulong key, float amount)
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

        var added = new TargetLoad { Tag = (uint)key, Sum = amount };
        lightest = lightest.Sum <= amount ? added : lightest with { Sum = lightest.Sum - amount };
        return added;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decay(int milliseconds)
    {
        var decay = MathF.Exp(-milliseconds / (1000 * DecaySeconds));
        var averaging = 1 - MathF.Exp(-milliseconds / (1000 * AveragingSeconds));
        foreach (ref var load in _loads.AsSpan())
        {
            if (load.Sum > Idle)
            {
                load.AtLastBatch = load.Sum *= decay;
                load.Average += averaging * (load.Sum - load.Average);
            }
            else if (load.Sum > 0)
            {
                load = default;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<TargetLoad> BucketOf(ulong key) =>
        _loads.AsSpan(SlotsPerBucket * (int)(key >> (64 - BucketBits)), SlotsPerBucket);
}
