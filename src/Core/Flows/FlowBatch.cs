using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Anomaly.Core;

/// <summary>
/// Up to <see cref="Capacity"/> flows, one array a field. Batches are pooled and have one owner at a time:
/// passing a batch on passes the duty to <see cref="Release"/> it.
/// </summary>
public sealed class FlowBatch
{
    /// <summary>A full batch is about 90 KB, which fits in a core's own cache.</summary>
    public const int Capacity = 1024;

    private const int MaxPooled = 512;

    private static readonly ConcurrentQueue<FlowBatch> Pool = new();

    private readonly long[] _start = new long[Capacity];
    private readonly long[] _end = new long[Capacity];
    private readonly Address[] _source = new Address[Capacity];
    private readonly Address[] _destination = new Address[Capacity];
    private readonly Address[] _exporter = new Address[Capacity];
    private readonly long[] _packets = new long[Capacity];
    private readonly long[] _bytes = new long[Capacity];
    private readonly uint[] _sourceAs = new uint[Capacity];
    private readonly uint[] _destinationAs = new uint[Capacity];
    private readonly uint[] _sampling = new uint[Capacity];
    private readonly ushort[] _sourcePort = new ushort[Capacity];
    private readonly ushort[] _destinationPort = new ushort[Capacity];
    private readonly byte[] _protocol = new byte[Capacity];
    private readonly TcpControl[] _tcpFlags = new TcpControl[Capacity];
    private readonly FlowTraits[] _traits = new FlowTraits[Capacity];

    private FlowBatch()
    {
    }

    public int Count { get; private set; }

    public bool IsFull => Count == Capacity;

    public Span<long> Start => _start.AsSpan(0, Count);

    public Span<long> End => _end.AsSpan(0, Count);

    public Span<Address> Source => _source.AsSpan(0, Count);

    public Span<Address> Destination => _destination.AsSpan(0, Count);

    public Span<Address> Exporter => _exporter.AsSpan(0, Count);

    public Span<long> Packets => _packets.AsSpan(0, Count);

    public Span<long> Bytes => _bytes.AsSpan(0, Count);

    public Span<uint> SourceAs => _sourceAs.AsSpan(0, Count);

    public Span<uint> DestinationAs => _destinationAs.AsSpan(0, Count);

    public Span<uint> Sampling => _sampling.AsSpan(0, Count);

    public Span<ushort> SourcePort => _sourcePort.AsSpan(0, Count);

    public Span<ushort> DestinationPort => _destinationPort.AsSpan(0, Count);

    public Span<byte> Protocol => _protocol.AsSpan(0, Count);

    public Span<TcpControl> TcpFlags => _tcpFlags.AsSpan(0, Count);

    public Span<FlowTraits> Traits => _traits.AsSpan(0, Count);

    public Flow this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new()
        {
            Start = _start[row],
            End = _end[row],
            Source = _source[row],
            Destination = _destination[row],
            Exporter = _exporter[row],
            Packets = _packets[row],
            Bytes = _bytes[row],
            SourceAs = _sourceAs[row],
            DestinationAs = _destinationAs[row],
            Sampling = _sampling[row],
            SourcePort = _sourcePort[row],
            DestinationPort = _destinationPort[row],
            Protocol = _protocol[row],
            TcpFlags = _tcpFlags[row],
            Traits = _traits[row],
        };
    }

    /// <summary>An empty batch.</summary>
    public static FlowBatch Rent() => Pool.TryDequeue(out var batch) ? batch : new FlowBatch();

    /// <summary>Returns the batch to the pool. It must not be touched afterwards.</summary>
    public void Release()
    {
        Count = 0;
        if (Pool.Count < MaxPooled)
        {
            Pool.Enqueue(this);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Flow flow)
    {
        var row = Count;
        _start[row] = flow.Start;
        _end[row] = flow.End;
        _source[row] = flow.Source;
        _destination[row] = flow.Destination;
        _exporter[row] = flow.Exporter;
        _packets[row] = flow.Packets;
        _bytes[row] = flow.Bytes;
        _sourceAs[row] = flow.SourceAs;
        _destinationAs[row] = flow.DestinationAs;
        _sampling[row] = flow.Sampling;
        _sourcePort[row] = flow.SourcePort;
        _destinationPort[row] = flow.DestinationPort;
        _protocol[row] = flow.Protocol;
        _tcpFlags[row] = flow.TcpFlags;
        _traits[row] = flow.Traits;
        Count = row + 1;
    }

    /// <summary>Sets the number of rows, for code that fills whole columns. New rows hold stale values.</summary>
    public void Resize(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)Capacity, nameof(count));
        Count = count;
    }
}
