using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Finds the sampling rate of Filebeat's flows, whose counts it does not scale. The rate is in the flow, in the header
/// of NetFlow v5, or in an earlier options event of the same exporter.
/// </summary>
internal sealed class FilebeatSamplingRates(JsonKeys keys, InputProblemLog problems, ReadOptions options)
{
    private const int MaxSamplers = 65_536;
    private const string V5Header = "netflow.exporter.sampling_interval";

    private const ulong AnySampler = ulong.MaxValue;

    private static readonly string[] Sections = ["netflow.", "netflow.options.", "netflow.scope."];

    private readonly TableColumn _v5Header = keys.Named(V5Header);
    private readonly TableColumn[] _samplerIds = Find(keys, "sampler_id", "selector_id");
    private readonly TableColumn[] _intervals = Find(keys, "sampling_interval", "sampler_random_interval");
    private readonly TableColumn[] _selected = Find(keys, "sampling_packet_interval");
    private readonly TableColumn[] _passedOver = Find(keys, "sampling_packet_space");
    private readonly TableColumn[] _sizes = Find(keys, "sampling_size");
    private readonly TableColumn[] _populations = Find(keys, "sampling_population");
    private readonly Dictionary<(Address Exporter, ulong Sampler), uint> _announced = [];
    private readonly HashSet<Address> _readWithoutRate = [];

    public static string[] KeyNames =>
    [
        V5Header,
        .. InSections(
            "sampler_id", "selector_id", "sampling_interval", "sampler_random_interval", "sampling_packet_interval",
            "sampling_packet_space", "sampling_size", "sampling_population"),
    ];

    /// <summary>Keeps the rate of an options event, if it has one.</summary>
    public void Announce(in RowCells cells, Address exporter)
    {
        var rate = StatedRate(cells);
        if (rate == 0 || _announced.Count >= MaxSamplers)
        {
            return;
        }

        _announced[(exporter, First(cells, _samplerIds))] = rate;
        _announced[(exporter, AnySampler)] = rate;
        if (_readWithoutRate.Remove(exporter) && rate > 1 && options.SamplingOf(exporter) is null)
        {
            problems.Warn(
                FileProblem.LateSamplingRate,
                $"{problems.Location}: exporter {exporter} announces that it samples 1 in {rate}, and its earlier "
                + $"flows were not scaled; pass --exporter-sampling {exporter}={rate}");
        }
    }

    /// <summary>Zero when unknown.</summary>
    public uint RateOf(in RowCells cells, Address exporter)
    {
        var rate = StatedRate(cells);
        var isKnown = rate > 0
            || _announced.TryGetValue((exporter, First(cells, _samplerIds)), out rate)
            || _announced.TryGetValue((exporter, AnySampler), out rate);
        if (!isKnown && _readWithoutRate.Count < MaxSamplers)
        {
            _readWithoutRate.Add(exporter);
        }

        return rate;
    }

    private static IEnumerable<string> InSections(params string[] fields) =>
        fields.SelectMany(field => Sections.Select(section => section + field));

    private static TableColumn[] Find(JsonKeys keys, params string[] fields) =>
        [.. InSections(fields).Select(keys.Named)];

    /// <summary>The first value above zero, or else zero.</summary>
    private static uint First(in RowCells cells, params ReadOnlySpan<TableColumn> columns)
    {
        foreach (var column in columns)
        {
            if (DecimalParser.TryParseWhole(cells.Text(column), out var number) && number is > 0 and <= uint.MaxValue)
            {
                return (uint)number;
            }
        }

        return 0;
    }

    private uint StatedRate(in RowCells cells)
    {
        var (selected, passedOver) = (First(cells, _selected), First(cells, _passedOver));
        var (size, population) = (First(cells, _sizes), First(cells, _populations));
        if (First(cells, _intervals) is > 0 and var interval)
        {
            return interval;
        }

        if (size > 0 && population > 0)
        {
            return population / size;
        }

        // Some exporters give the rate itself as the interval, with no space.
        if (selected > 0)
        {
            return passedOver > 0 ? uint.CreateSaturating(((ulong)selected + passedOver) / selected) : selected;
        }

        var header = (ushort)First(cells, _v5Header);
        return header == 0 ? 0 : NetFlowV5.RateOf(header).Value;
    }
}
