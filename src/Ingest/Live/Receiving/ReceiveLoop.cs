using System.Diagnostics;
using System.Net.Sockets;

namespace Anomaly.Ingest.Live;

/// <summary>
/// Reads all ports on one thread. It takes the lock once per pass over the ports, not once per datagram.
/// </summary>
internal sealed class ReceiveLoop(
    IReadOnlyList<UdpPort> ports,
    IDatagramReader reader,
    DatagramProcessor processor,
    ILiveSink sink,
    TimeProvider time,
    Lock processorLock)
{
    private const int LargeBuffer = 4 << 20;

    /// <summary>With one pause and one pass over the ports added, no batch is older than 50 ms.</summary>
    private static readonly TimeSpan BatchAge = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan IdleWait = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    /// <summary>Limits the reading after a stop: exporters keep sending, so the ports may never be empty.</summary>
    private static readonly TimeSpan MaxDrain = TimeSpan.FromSeconds(2);

    private readonly UdpPort[] _ports = [.. ports];
    private readonly LossCorrection _correction = new();
    private readonly List<Socket> _waitingFor = [];

    // Waking for each datagram costs several times as much as receiving it. A small buffer allows little delay.
    private readonly int _pauseMilliseconds = ports.All(port => port.BufferBytes >= LargeBuffer) ? 10 : 1;

    private long? _batchesOpened;
    private long _secondBegan = Stopwatch.GetTimestamp();
    private (long Received, long Dropped) _lastSecond;
    private (long Received, long Dropped, long Time) _lastPeriod;

    private long Now => time.GetUtcNow().ToUnixTimeMilliseconds();

    public void Run(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var longestRead = ReadAllPorts();
            if (longestRead == 0)
            {
                AwaitDatagram();
            }
            else if (longestRead < IDatagramReader.Capacity)
            {
                Thread.Sleep(_pauseMilliseconds);
            }
        }

        var stopped = Stopwatch.GetTimestamp();
        while (ReadAllPorts() == IDatagramReader.Capacity && Stopwatch.GetElapsedTime(stopped) < MaxDrain)
        {
        }

        lock (processorLock)
        {
            processor.Close(Now);
        }
    }

    private int ReadAllPorts()
    {
        lock (processorLock)
        {
            var longestRead = 0;
            foreach (var port in _ports)
            {
                longestRead = Math.Max(longestRead, reader.Read(port, processor));
            }

            if (Stopwatch.GetElapsedTime(_secondBegan) >= Second)
            {
                _secondBegan = Stopwatch.GetTimestamp();
                processor.Tick(Now);
                ReportLoss();
            }

            CorrectForLoss();
            SendOldBatches();
            return longestRead;
        }
    }

    private void SendOldBatches()
    {
        _batchesOpened = processor.Batcher.IsEmpty ? null : _batchesOpened ?? Stopwatch.GetTimestamp();
        if (_batchesOpened is { } opened && Stopwatch.GetElapsedTime(opened) >= BatchAge)
        {
            processor.Batcher.SendAll();
            _batchesOpened = null;
        }
    }

    private long KernelDrops() => _ports.Sum(port => port.Status().KernelDrops ?? 0);

    private void CorrectForLoss()
    {
        var now = Environment.TickCount64;
        if (now - _lastPeriod.Time >= LossCorrection.PeriodMilliseconds)
        {
            var (received, dropped) = (processor.Datagrams, KernelDrops());
            _correction.Count(now, received - _lastPeriod.Received, dropped - _lastPeriod.Dropped);
            _lastPeriod = (received, dropped, now);
            processor.Batcher.Weight = _correction.Factor;
        }
    }

    private void ReportLoss()
    {
        var total = (Received: processor.Datagrams, Dropped: KernelDrops());
        var (received, dropped) = (total.Received - _lastSecond.Received, total.Dropped - _lastSecond.Dropped);
        _lastSecond = total;
        if (dropped > 0)
        {
            sink.NoteLoss((double)dropped / (received + dropped));
        }
    }

    private void AwaitDatagram()
    {
        var wait = _batchesOpened is { } opened ? BatchAge - Stopwatch.GetElapsedTime(opened) : IdleWait;
        _waitingFor.Clear();
        foreach (var port in _ports)
        {
            _waitingFor.Add(port.Socket);
        }

        // In whole milliseconds, since less would not wait at all.
        Socket.Select(_waitingFor, null, null, 1000 * (int)Math.Max(1, Math.Ceiling(wait.TotalMilliseconds)));
    }
}
