using System.Runtime.InteropServices;
using static Anomaly.Ingest.Live.IDatagramReader;

namespace Anomaly.Ingest.Live;

/// <summary>
/// Reads many datagrams with one call of recvmmsg, each with the time at which the kernel received it.
/// </summary>
internal sealed class LinuxDatagramReader : IDatagramReader
{
    private const int DoNotWait = 0x40;

    /// <summary>Not a power of two, or all datagrams would compete for the same lines of the cache.</summary>
    private const int Stride = MaxLength + 1600;

    private readonly byte[] _data = GC.AllocateUninitializedArray<byte>(Capacity * Stride, pinned: true);
    private readonly byte[] _names = GC.AllocateArray<byte>(Capacity * SocketAddressParser.MaxLength, pinned: true);
    private readonly IoVector[] _vectors = GC.AllocateArray<IoVector>(Capacity, pinned: true);
    private readonly TimestampControlMessage[] _stamps =
        GC.AllocateArray<TimestampControlMessage>(Capacity, pinned: true);
    private readonly MultiMessageHeader[] _messages = new MultiMessageHeader[Capacity];
    private readonly TimeProvider _time;

    public LinuxDatagramReader(TimeProvider time)
    {
        _time = time;
        for (var index = 0; index < Capacity; index++)
        {
            _vectors[index] = new IoVector(Marshal.UnsafeAddrOfPinnedArrayElement(_data, index * Stride), MaxLength);
            Prepare(index);
        }
    }

    public static bool IsSupported => OperatingSystem.IsLinux() && Environment.Is64BitProcess;

    public int Read(UdpPort port, DatagramProcessor processor)
    {
        var count = ReceiveMany((int)port.Socket.Handle, ref _messages[0], Capacity, DoNotWait, timeout: 0);
        var now = _time.GetUtcNow().ToUnixTimeMilliseconds();
        var kernelNow = TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds();
        for (var index = 0; index < count; index++)
        {
            // Subtract the time spent in the receive buffer, or the exporter's clock would appear slow.
            ref var message = ref _messages[index];
            var waited = message.ControlLength == 0 ? 0 : Math.Max(0, kernelNow - _stamps[index].Milliseconds);
            var sender =
                SocketAddressParser.Read(_names.AsSpan(index * SocketAddressParser.MaxLength, message.NameLength));
            processor.Process(_data.AsSpan(index * Stride, message.Length), sender, now - waited);
            Prepare(index);
        }

        return Math.Max(0, count);
    }

    [DllImport("libc", EntryPoint = "recvmmsg")]
    private static extern int ReceiveMany(
        int socket, ref MultiMessageHeader messages, int count, int flags, nint timeout);

    private void Prepare(int index) => _messages[index] = new MultiMessageHeader
    {
        Name = Marshal.UnsafeAddrOfPinnedArrayElement(_names, index * SocketAddressParser.MaxLength),
        NameLength = SocketAddressParser.MaxLength,
        Vectors = Marshal.UnsafeAddrOfPinnedArrayElement(_vectors, index),
        VectorCount = 1,
        Control = Marshal.UnsafeAddrOfPinnedArrayElement(_stamps, index),
        ControlLength = TimestampControlMessage.Size,
    };

    /// <summary>struct iovec.</summary>
    private readonly record struct IoVector(nint Start, nint Length);

    /// <summary>struct cmsghdr, and the struct timeval of SO_TIMESTAMP.</summary>
    private readonly record struct TimestampControlMessage(
        nint Length, int Level, int Type, long Seconds, long Microseconds)
    {
        public const int Size = 32;

        public long Milliseconds => (Seconds * 1000) + (Microseconds / 1000);
    }

    /// <summary>struct mmsghdr.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 64)]
    private struct MultiMessageHeader
    {
        [FieldOffset(0)] public nint Name;
        [FieldOffset(8)] public int NameLength;
        [FieldOffset(16)] public nint Vectors;
        [FieldOffset(24)] public nint VectorCount;
        [FieldOffset(32)] public nint Control;
        [FieldOffset(40)] public nint ControlLength;
        [FieldOffset(56)] public int Length;
    }
}
