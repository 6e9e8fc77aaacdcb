using System.Buffers.Binary;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Anomaly.EndToEnd.Tests.Service;

/// <summary>Reports made-up flows of the last moment in NetFlow v5 to a test's service, until it is disposed.</summary>
internal sealed class LiveExporter : IDisposable
{
    private const int Sampling = 100;
    private const int TickMilliseconds = 100;
    private const int HeaderLength = 24;
    private const int RecordLength = 48;
    private const int RecordsPerDatagram = 30;
    private const uint UptimeAtStart = 3_600_000;
    private const uint OwnNetwork = 0x6440_0000; // 100.64.0.0
    private const uint Outside = 0xC612_0000; // 198.18.0.0/15
    private const byte Syn = 0x02;
    private const byte WholeConversation = 0x1B;

    private static int _engines;

    private readonly ManualResetEventSlim _stop = new();
    private readonly Random _random;
    private readonly Thread _thread;

    // Sequence numbers count per engine, so that two senders at once do not look like lost datagrams.
    private readonly byte _engine = (byte)Interlocked.Increment(ref _engines);
    private uint _sequence;

    private LiveExporter(Func<IPEndPoint> collector, double recordsPerSecond, Func<Random, Record> next)
    {
        _random = new Random(_engine);
        _thread = new Thread(() => Run(collector, recordsPerSecond, next)) { IsBackground = true };
        _thread.Start();
    }

    public static LiveExporter Background(Func<IPEndPoint> collector, int perSecond) =>
        new(collector, perSecond, Usual);

    private static Record Usual(Random random)
    {
        var (inside, outside) = (OwnNetwork + (uint)random.Next(1, 255), Outside + (uint)random.Next(2000));
        var (packets, client) = ((uint)random.Next(1, 4), (ushort)random.Next(32768, 61000));
        return random.Next(2) == 0
            ? new Record(outside, inside, 443, client, packets, packets * 1200, WholeConversation)
            : new Record(inside, outside, client, 443, packets, packets * 120, WholeConversation);
    }

    public static LiveExporter SynFlood(Func<IPEndPoint> collector, string target, int packetsPerSecond)
    {
        var victim = BinaryPrimitives.ReadUInt32BigEndian(IPAddress.Parse(target).GetAddressBytes());
        return new(collector, (double)packetsPerSecond / Sampling, random =>
            new Record(Outside + (uint)random.Next(1 << 17), victim, (ushort)random.Next(1024, 65536), 80, 1, 40, Syn));
    }

    public long Sent => _sequence;

    public void Dispose()
    {
        _stop.Set();
        _thread.Join();
    }

    private void Run(Func<IPEndPoint> collector, double recordsPerSecond, Func<Random, Record> next)
    {
        // Not connected, so that it goes on sending while the service is down.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        var clock = Stopwatch.StartNew();
        long before = 0;
        while (!_stop.Wait(TickMilliseconds))
        {
            var now = clock.ElapsedMilliseconds;
            var due = (int)((long)(now * recordsPerSecond / 1000) - _sequence);
            foreach (var records in Enumerable.Range(0, due).Select(_ => next(_random)).Chunk(RecordsPerDatagram))
            {
                socket.SendTo(Datagram(records, before, now), collector());
            }

            before = now;
        }
    }

    private byte[] Datagram(Record[] records, long from, long until)
    {
        var datagram = new byte[HeaderLength + (records.Length * RecordLength)];
        var time = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        Put16(datagram, 0, 5);
        Put16(datagram, 2, records.Length);
        Put32(datagram, 4, UptimeAtStart + until);
        Put32(datagram, 8, time / 1000);
        Put32(datagram, 12, time % 1000 * 1_000_000);
        Put32(datagram, 16, _sequence);
        datagram[21] = _engine;
        Put16(datagram, 22, 0x4000 | Sampling);
        foreach (var (index, record) in records.Index())
        {
            var seen = UptimeAtStart + _random.NextInt64(from, until);
            Write(record, seen, datagram.AsSpan(HeaderLength + (index * RecordLength)));
        }

        _sequence += (uint)records.Length;
        return datagram;
    }

    private static void Write(Record record, long seen, Span<byte> bytes)
    {
        Put32(bytes, 0, record.Source);
        Put32(bytes, 4, record.Target);
        Put16(bytes, 12, 1);
        Put16(bytes, 14, 2);
        Put32(bytes, 16, record.Packets);
        Put32(bytes, 20, record.Bytes);
        Put32(bytes, 24, seen);
        Put32(bytes, 28, seen);
        Put16(bytes, 32, record.SourcePort);
        Put16(bytes, 34, record.TargetPort);
        bytes[37] = record.Flags;
        bytes[38] = (byte)ProtocolType.Tcp;
    }

    private static void Put16(Span<byte> bytes, int at, int value) =>
        BinaryPrimitives.WriteUInt16BigEndian(bytes[at..], (ushort)value);

    private static void Put32(Span<byte> bytes, int at, long value) =>
        BinaryPrimitives.WriteUInt32BigEndian(bytes[at..], (uint)value);

    private sealed record Record(
        uint Source, uint Target, ushort SourcePort, ushort TargetPort, uint Packets, uint Bytes, byte Flags);
}
