namespace Anomaly.Ingest;

/// <summary>Reads the sampling rate that a record states, or refers to.</summary>
internal sealed class SamplingRateFieldReader(RecordLayout layout)
{
    private readonly RecordField _interval = layout.Find(InformationElement.SamplingInterval);
    private readonly RecordField _randomInterval = layout.Find(InformationElement.SamplerRandomInterval);
    private readonly RecordField _packetsTaken = layout.Find(InformationElement.SamplingPacketInterval);
    private readonly RecordField _packetsLeft = layout.Find(InformationElement.SamplingPacketSpace);
    private readonly RecordField _timeTaken = layout.Find(InformationElement.SamplingTimeInterval);
    private readonly RecordField _timeLeft = layout.Find(InformationElement.SamplingTimeSpace);
    private readonly RecordField _probability = layout.Find(InformationElement.SamplingProbability);
    private readonly RecordField _sampleSize = layout.Find(InformationElement.SamplingSize);
    private readonly RecordField _population = layout.Find(InformationElement.SamplingPopulation);

    public RecordField Sampler { get; } = layout.Find(InformationElement.SamplerId, InformationElement.SelectorId);

    public RecordField Interface { get; } = layout.Find(InformationElement.IngressInterface);

    public bool StatesRate => _interval.Exists || _randomInterval.Exists || _packetsTaken.Exists || _sampleSize.Exists
        || _timeLeft.Exists || _probability.Exists;

    /// <summary>The rate of all records of a set; null when it has to be found for each.</summary>
    public uint? CommonRate(in RecordContext context) =>
        context.FixedRate ?? (StatesRate || context.Rates is not { AreScoped: false } rates ? null : rates.General);

    public uint RateOf(DataRecord record, SamplingRates? announced, ushort templateId) =>
        StatedRate(record) ?? announced?.Find(record.Optional(Sampler), record.Optional(Interface), templateId) ?? 1;

    /// <summary>Null when the record has no rate, or a rate of zero.</summary>
    public uint? StatedRate(DataRecord record)
    {
        double taken = record[_packetsTaken];

        // An exporter that gives the interval without a space means 1 in N packets, where N is the interval.
        var systematic = _packetsLeft.Exists ? Rate(taken + record[_packetsLeft], taken) : Rate(taken, 1);
        return Rate(record[_randomInterval], 1)
            ?? Rate(record[_interval], 1)
            ?? systematic
            ?? Rate(record[_population], record[_sampleSize])
            ?? Rate((double)record[_timeTaken] + record[_timeLeft], record[_timeTaken])
            ?? Rate(1, record.Real(_probability));
    }

    private static uint? Rate(double seen, double taken) =>
        taken > 0 && seen >= taken ? uint.CreateSaturating(Math.Round(seen / taken)) : null;
}
