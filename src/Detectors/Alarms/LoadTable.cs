using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Alarms;

/// <summary>Fading sums in a fixed number of cells. Targets that share a cell are only watched too soon.</summary>
internal sealed class LoadTable
{
    public const float FadingSeconds = 2;

    private const float SettlingSeconds = 10;
    private const int CellBits = 15;

    /// <summary>Left to fade further, a cell would reach the denormal numbers, on which arithmetic is slow.</summary>
    private const float Idle = 1e-5f;

    private readonly Cell[] _cells = new Cell[1 << CellBits];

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
    public float Add(int cell, float load) => _cells[cell].Load += load;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Watch(int cell, int milliseconds) => _cells[cell].WatchedFor = milliseconds;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWatched(int cell) => _cells[cell].WatchedFor > 0;

    /// <returns>The sum at the last glance, and how unlike the seconds before it was: 0 if steady, 1 if new.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Load, float Change) AtGlance(int cell)
    {
        var (load, settled) = (_cells[cell].AtGlance, _cells[cell].Settled);
        return (load, load == 0 ? 1 : Math.Abs(load - settled) / float.MaxNative(load, settled));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PassTime(int milliseconds)
    {
        var fading = MathF.Exp(-milliseconds / (1000 * FadingSeconds));
        var settling = 1 - MathF.Exp(-milliseconds / (1000 * SettlingSeconds));
        foreach (ref var cell in _cells.AsSpan())
        {
            if (cell.Load > Idle || cell.WatchedFor > 0)
            {
                cell.AtGlance = cell.Load *= fading;
                cell.Settled += settling * (cell.Load - cell.Settled);
                cell.WatchedFor = Math.Max(0, cell.WatchedFor - milliseconds);
            }
            else if (cell.Load > 0)
            {
                cell = default;
            }
        }
    }

    /// <summary>Together, so that a record costs one miss of the cache for each cell.</summary>
    private struct Cell
    {
        public float Load;
        public float AtGlance;
        public float Settled;
        public int WatchedFor;
    }
}
