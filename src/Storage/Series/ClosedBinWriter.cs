using System.Threading.Channels;
using Anomaly.Core;
using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Series;

/// <summary>Buffers closed bins until they are written. When the buffer is full, the oldest are dropped.</summary>
internal sealed class ClosedBinWriter : BacklogWriter
{
    private const int MaxWaiting = 20_000;
    private const int PerTransaction = 200;

    private readonly Channel<BinReport> _waiting;
    private readonly SeriesTable _series;
    private readonly ILogger _log;
    private BinReport[] _currentBatch = [];
    private long _lost;

    public ClosedBinWriter(SeriesTable series, TimeProvider time, ILogger<ClosedBinWriter> log)
        : base("series", time)
    {
        _series = series;
        _log = log;
        _waiting = Channel.CreateBounded<BinReport>(
            new BoundedChannelOptions(MaxWaiting) { FullMode = BoundedChannelFullMode.DropOldest },
            _ => Interlocked.Increment(ref _lost));
    }

    public int Waiting => _waiting.Reader.Count + _currentBatch.Length;

    public long Lost => Interlocked.Read(ref _lost);

    public void Add(BinReport bin)
    {
        _waiting.Writer.TryWrite(bin);
        _ = WriteSoon();
    }

    protected override async Task WriteAsync(CancellationToken cancellation)
    {
        while (_currentBatch.Length > 0 || (_currentBatch = [.. Dequeue().Take(PerTransaction)]).Length > 0)
        {
            await _series.SaveAsync(_currentBatch, cancellation);
            _currentBatch = [];
        }
    }

    protected override void Stopped()
    {
        if (Waiting > 0)
        {
            _log.LogWarning("{Count} bins could not be stored, and will be missing from the charts.", Waiting);
        }
    }

    private IEnumerable<BinReport> Dequeue()
    {
        while (_waiting.Reader.TryRead(out var bin))
        {
            yield return bin;
        }
    }
}
