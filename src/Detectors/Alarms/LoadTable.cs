using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Alarms;

/// <summary>Fading sums in a fixed number of cells. Targets that share a cell are only watched too soon.</summary>
internal sealed class LoadTable
{
    public const float FadingSeconds = 2;

    private const float SettlingSeconds = 10;
    private const int CellBits = 15;

    /// <summary>Left to fade, idle cells would become denormal numbers, on which arithmetic is slow.</summary>
    private const float Idle = 1e-20f;

    private readonly float[] _loads = new float[1 << CellBits];
    private readonly float[] _atGlance = new float[1 << CellBits];
    private readonly float[] _settled = new float[1 << CellBits];
    private readonly int[] _watchedFor = new int[1 << CellBits];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CellOf(in Prefix prefix)
    {
        var key = (prefix.First.High * 0xA076_1D64_78BD_642F) ^ prefix.First.Low ^ ((ulong)prefix.Length << 56);
        return (int)(((key ^ (key >> 29)) * 0xD6E8_FEB8_6659_FD93) >> (64 - CellBits));
    }

    /// <summary>The cell for one kind of a target's traffic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Beside(int cell, int kind) => (cell + (kind * 1237)) & ((1 << CellBits) - 1);

    /// <returns>The cell's sum.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Add(int cell, float load) => _loads[cell] += load;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Watch(int cell, int milliseconds) => _watchedFor[cell] = milliseconds;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWatched(int cell) => _watchedFor[cell] > 0;

    /// <returns>The sum at the last glance, and how unlike the seconds before it was: 0 if steady, 1 if new.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Load, float Change) AtGlance(int cell)
    {
        var (load, settled) = (_atGlance[cell], _settled[cell]);
        return (load, load <= Idle ? 1 : Math.Abs(load - settled) / float.MaxNative(load, settled));
    }

    public void PassTime(int milliseconds)
    {
        TensorPrimitives.Multiply(_loads, MathF.Exp(-milliseconds / (1000 * FadingSeconds)), _loads);
        TensorPrimitives.Max(_loads, Idle, _loads);
        _loads.CopyTo(_atGlance, 0);
        TensorPrimitives.Lerp(_settled, _loads, 1 - MathF.Exp(-milliseconds / (1000 * SettlingSeconds)), _settled);
        TensorPrimitives.Subtract(_watchedFor, milliseconds, _watchedFor);
        TensorPrimitives.Max(_watchedFor, 0, _watchedFor);
    }
}
