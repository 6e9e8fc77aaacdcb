using static Anomaly.Ingest.InformationElement;

namespace Anomaly.Ingest;

/// <summary>Reads the sampling rate that a record states, or refers to.</summary>
internal sealed class SamplingRateFieldReader(RecordLayout layout)
{
    private readonly RecordField _interval = layout.Find(SamplingInterval);
    private readonly RecordField _randomInterval = layout.Find(SamplerRandomInterval);
    private readonly RecordField _packetsTaken = layout.Find(SamplingPacketInterval);
    private readonly RecordField _packetsLeft = layout.Find(SamplingPacketSpace);
    private readonly RecordField _timeTaken = layout.Find(SamplingTimeInterval);
    private readonly RecordField _timeLeft = layout.Find(SamplingTimeSpace);
    private readonly RecordField _probability = layout.Find(SamplingProbability);
    private readonly RecordField _sampleSize = layout.Find(SamplingSize);
    private readonly RecordField _population = layout.Find(SamplingPopulation);
    private readonly RecordField _algorithm = layout.Find(SamplingAlgorithm, SamplerMode, SelectorAlgorithm);

    public RecordField Sampler { get; } = layout.Find(SamplerId, SelectorId);

    public RecordField Interface { get; } = layout.Find(IngressInterface);

    public bool StatesRate => _interval.Exists || _randomInterval.Exists || _packetsTaken.Exists || _sampleSize.Exists
        || _timeLeft.Exists || _probability.Exists;

    /// <summary>The rate of all records of a set; null when it has to be found for each.</summary>
    public AppliedRate? CommonRate(in RecordContext context, ushort templateId)
    {
        if (context.FixedRate is not null || context.Announced is not { } announced)
        {
            return context.FixedRate ?? AppliedRate.Unsampled;
        }

        var dependsOnRecord = StatesRate || Sampler.Exists || _algorithm.Exists || announced.Rates.AreScoped;
        return dependsOnRecord ? null : announced.Find(sampler: null, inputInterface: null, templateId);
    }

    public AppliedRate RateOf(DataRecord record, in RecordContext context, ushort templateId)
    {
        if (StatesRate && StatedRate(record) is { } stated)
        {
            return AppliedRate.InFlowRecord(stated);
        }

        var announced = context.Announced.GetValueOrDefault();
        var rate = announced.Find(record.Optional(Sampler), record.Optional(Interface), templateId);

        // A record that names a sampling algorithm was sampled. With a rate field of zero, it says that it was not.
        var isMissing = !StatesRate && record[_algorithm] != 0 && announced.Rates.First is null && rate.Value == 1;
        return isMissing ? AppliedRate.Missing : rate;
    }

    /// <summary>
    /// The first rate above 1 that the record states, because exporters fill the fields that their sampling method does
    /// not use with 0 or 1. Null when the record has no rate, or only rates of zero.
    /// </summary>
    public uint? StatedRate(DataRecord record)
    {
        double taken = record[_packetsTaken];
        ReadOnlySpan<uint> rates =
        [
            Rate(record[_randomInterval], 1),
            Rate(record[_interval], 1),
            _packetsLeft.Exists ? Rate(taken + record[_packetsLeft], taken) : 0,
            Rate(record[_population], record[_sampleSize]),
            Rate((double)record[_timeTaken] + record[_timeLeft], record[_timeTaken]),
            Rate(1, record.Real(_probability)),

            // An interval without a space means 1 in N packets, where N is the interval.
            _packetsLeft.Exists ? 0 : Rate(taken, 1),
        ];
        var sampled = rates.IndexOfAnyExcept(0u, 1u);
        return sampled >= 0 ? rates[sampled] : rates.Contains(1u) ? 1 : null;
    }

    /// <summary>Whether the record describes sampling, but in numbers that give no rate, such as 0 of 100.</summary>
    public bool IsUnusable(DataRecord record) => StatedRate(record) is null
        && (record[_packetsLeft] | record[_population] | record[_timeLeft] | record[_probability]) != 0;

    private static uint Rate(double seen, double taken) =>
        taken > 0 && seen >= taken ? uint.CreateSaturating(Math.Round(seen / taken)) : 0;
}
