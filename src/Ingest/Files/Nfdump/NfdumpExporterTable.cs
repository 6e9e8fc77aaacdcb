using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The addresses and sampling rates in an nfdump file, by exporter id.</summary>
internal sealed class NfdumpExporterTable
{
    public const int MaxSamplers = 65_536;

    // Samplers that the collector creates itself: from its -s option, forced or not, and for the exporter as a whole.
    private const long ForcedSampler = -3;
    private const long DefaultSampler = -2;
    private const long GeneralSampler = -1;

    private const ushort V4Family = 2;

    private readonly Dictionary<ushort, Address> _addresses = [];
    private readonly Dictionary<(ushort Exporter, long Sampler), uint> _rates = [];
    private readonly Dictionary<ushort, uint> _latestRates = [];

    public Address AddressOf(ushort exporter) => _addresses.GetValueOrDefault(exporter);

    /// <summary>The rate by which the collector multiplied a sampled record's counts; 1 if the file omits it.</summary>
    public uint RateOf(ushort exporter, long? sampler)
    {
        var isKnown = _rates.TryGetValue((exporter, ForcedSampler), out var rate)
            || _rates.TryGetValue((exporter, sampler ?? 0), out rate)
            || (_rates.TryGetValue((exporter, GeneralSampler), out rate) && rate > 1)
            || (_rates.TryGetValue((exporter, DefaultSampler), out rate) && rate > 1)
            || _latestRates.TryGetValue(exporter, out rate);
        return isKnown ? rate : 1;
    }

    public void AddExporter(ReadOnlySpan<byte> record)
    {
        // Later versions of 1.7 leave the family zero, and store the address in network order.
        _addresses[record.UInt16At(26)] = record.UInt16At(24) switch
        {
            0 => Address.FromBytes(record[8..24]),
            V4Family => Address.FromV4(record.UInt32At(16)),
            _ => LittleEndian.ToAddress(record[8..24]),
        };
    }

    /// <summary>The older form, which gives the rate itself.</summary>
    public bool TryAddIntervalSampler(ReadOnlySpan<byte> record) =>
        TryAdd(record.UInt16At(14), (int)record.UInt32At(4), record.UInt32At(8));

    /// <summary>The newer form, which gives the number of packets sampled and the number then skipped.</summary>
    public bool TryAddSpacedSampler(ReadOnlySpan<byte> record)
    {
        var (taken, leftOut) = (Math.Max(1L, record.UInt32At(16)), record.UInt32At(20));
        return TryAdd(record.UInt16At(4), (long)record.UInt64At(8), uint.CreateSaturating((taken + leftOut) / taken));
    }

    private bool TryAdd(ushort exporter, long sampler, uint rate)
    {
        if (_rates.Count >= MaxSamplers && !_rates.ContainsKey((exporter, sampler)))
        {
            return false;
        }

        _rates[(exporter, sampler)] = Math.Max(1, rate);
        if (rate > 1)
        {
            _latestRates[exporter] = rate;
        }

        return true;
    }
}
