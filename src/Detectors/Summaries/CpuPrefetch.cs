using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Anomaly.Detectors.Summaries;

/// <summary>Asks the CPU for memory that will soon be used. It reads nothing, so any address is safe.</summary>
internal static class CpuPrefetch
{
    private const int CacheLine = 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void At<T>(ref T item)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(Unsafe.AsPointer(ref item));
            Sse.Prefetch1((byte*)Unsafe.AsPointer(ref item) + CacheLine);
        }
    }

    /// <summary>
    /// Prefetches the memory after an item. A bin appends to hundreds of lists in turn, which is more than the hardware
    /// prefetcher can track.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void After<T>(ref T item)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            var next = (byte*)Unsafe.AsPointer(ref item) + sizeof(T) + CacheLine;
            Sse.Prefetch1(next);
            Sse.Prefetch1(next + CacheLine);
        }
    }
}
