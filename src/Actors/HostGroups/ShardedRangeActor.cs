using System.IO.Hashing;
using Akka.Actor;
using Akka.Event;
using Anomaly.Actors.Nodes;
using Anomaly.Actors.Serialization;
using Anomaly.Actors.Snapshots;
using Anomaly.Detectors;
using Anomaly.Detectors.HostGroups;
using MessagePack;

namespace Anomaly.Actors.HostGroups;

/// <summary>
/// Owns one range of host groups in the service; in a cluster it is a sharded entity. It fetches its own records from
/// the nodes, evaluates them, and saves its baselines for the next node before it stops.
/// </summary>
/// <remarks>
/// It handles one request at a time, and each can be repeated: the latest round's records and reports are kept, and a
/// range that has moved fetches the records again.
/// </remarks>
internal sealed class ShardedRangeActor : ReceiveActor
{
    public const int PartBytes = 1 << 20;

    /// <summary>All ranges get a round at once. More threads than cores would only delay the fast path.</summary>
    private static readonly SemaphoreSlim Cores = new(Environment.ProcessorCount);

    private readonly RangeId _id;
    private readonly IRangeHost _host;
    private readonly RangeRecordFetcher _fetcher;
    private LoadedRange? _loaded;
    private RangeRecords? _records;
    private (RoundSources Sources, RangeReports Reports)? _evaluated;
    private byte[]? _serialized;
    private bool _isUnsaved;

    public ShardedRangeActor(RangeId id, IRangeHost host, IServiceNode node)
    {
        (_id, _host, _fetcher) = (id, host, new RangeRecordFetcher(id, node));
        Context.System.EventStream.Subscribe<DetectionSettings>(Self);
        ReceiveAsync<WakeRange>(_ => LoadAsync());
        ReceiveAsync<GatherRecords>(GatherAsync);
        ReceiveAsync<EvaluateRange>(AnswerAsync);
        Receive<DetectionSettings>(settings => _loaded?.Groups.ApplySettings(settings));
        ReceiveAsync<HandOver>(async _ =>
        {
            SaveIfChanged();
            await host.FlushAsync();
            Context.Stop(Self);
        });
    }

    protected override void PreRestart(Exception reason, object message)
    {
        if (reason is not OperationCanceledException)
        {
            _host.OnFailure(new PipelineException(reason));
        }

        base.PreRestart(reason, message);
    }

    protected override void PostStop() => _host.Report(_id, hosts: null);

    private async Task<HostGroupRange> LoadAsync()
    {
        if (_loaded is null)
        {
            _loaded = await Task.Run(() => _host.LoadAsync(_id));
            _host.Report(_id, _loaded.Groups.CountHosts());

            // Stop when the store is back. The next message restarts the range with its stored baselines.
            _ = _loaded.StoreIsBack?.PipeTo(Self, success: () => HandOver.Instance);
        }

        return _loaded.Groups;
    }

    private async Task<RangeRecords> RecordsOfAsync(RoundSources sources) =>
        sources.IsSameRound(_records?.Sources) ? _records! : _records = await _fetcher.FetchAsync(sources);

    private async Task GatherAsync(GatherRecords request)
    {
        var records = await RecordsOfAsync(request.Sources);
        var answered = Array.FindAll(request.Transfers, transfer => transfer.IsAnsweredIn(records.Samples));
        Sender.Tell(new RecordsGathered(answered, records.IsWhole));
    }

    private async Task AnswerAsync(EvaluateRange request)
    {
        if (!request.Sources.IsSameRound(_evaluated?.Sources))
        {
            _evaluated = (request.Sources, await EvaluateAsync(request));
            (_records, _serialized) = (null, null);
        }

        var reports = _evaluated!.Value.Reports;
        Sender.Tell(Sender.Path.Address.HasLocalScope ? reports : PartOf(reports, request.Part));
    }

    private async Task<RangeReports> EvaluateAsync(EvaluateRange request)
    {
        var groups = await LoadAsync();
        var records = await RecordsOfAsync(request.Sources);
        var byBin = records.Samples.ToLookup(sample => sample.Key.Start);
        await Cores.WaitAsync();
        try
        {
            var reports = Array.ConvertAll(request.Bins, bin => groups.Evaluate(
                bin with { Samples = [.. byBin[bin.Context.From]], IsComplete = bin.IsComplete && records.IsWhole }));
            _isUnsaved = true;
            if (request.SavesModels)
            {
                SaveIfChanged();
            }

            _host.Report(_id, groups.CountHosts());
            return new RangeReports(reports, Array.ConvertAll(reports, report => report.Baselines));
        }
        finally
        {
            Cores.Release();
        }
    }

    private RangeReportsPart PartOf(RangeReports reports, int part)
    {
        _serialized ??= MessagePackSerializer.Serialize(reports, MessagePackSetup.WireOptions);
        var start = (int)Math.Clamp((long)part * PartBytes, 0, _serialized.Length);
        var end = Math.Min(start + PartBytes, _serialized.Length);
        return new RangeReportsPart(
            _serialized[start..end], XxHash3.HashToUInt64(_serialized), IsLast: end == _serialized.Length);
    }

    private void SaveIfChanged()
    {
        if (_isUnsaved && _loaded is { StoreIsBack: null })
        {
            _host.Save(_id, RangeSnapshot.Of(_loaded.Groups));
            _isUnsaved = false;
        }
    }
}
