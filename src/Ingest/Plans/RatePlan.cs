namespace Anomaly.Ingest;

/// <summary>Reads the sampling rate that a record states, or refers to.</summary>
internal sealed class RatePlan(RecordLayout layout)
{
    private readonly Field _interval = layout.Find(Element.SamplingInterval);
    private readonly Field _randomInterval = layout.Find(Element.SamplerRandomInterval);
    private readonly Field _packetsTaken = layout.Find(Element.SamplingPacketInterval);
    private readonly Field _packetsLeft = layout.Find(Element.SamplingPacketSpace);
    private readonly Field _timeTaken = layout.Find(Element.SamplingTimeInterval);
    private readonly Field _timeLeft = layout.Find(Element.SamplingTimeSpace);
    private readonly Field _probability = layout.Find(Element.SamplingProbability);
    private readonly Field _sampleSize = layout.Find(Element.SamplingSize);
    private readonly Field _population = layout.Find(Element.SamplingPopulation);

    public Field Sampler { get; } = layout.Find(Element.SamplerId, Element.SelectorId);

    public Field Interface { get; } = layout.Find(Element.IngressInterface);

    public bool StatesRate => _interval.Exists || _randomInterval.Exists || _packetsTaken.Exists || _sampleSize.Exists
        || _timeLeft.Exists || _probability.Exists;

    /// <summary>The rate of all records of a set; null when it has to be found for each.</summary>
    public uint? CommonRate(in RecordOrigin origin) =>
        origin.FixedRate ?? (StatesRate || origin.Rates is not { AreScoped: false } rates ? null : rates.General);

    public uint RateOf(Record record, SamplingRates? announced, ushort templateId) =>
        StatedRate(record) ?? announced?.Find(record.Optional(Sampler), record.Optional(Interface), templateId) ?? 1;

    /// <summary>Null when the record has no rate, or a rate of zero.</summary>
    public uint? StatedRate(Record record)
    {
        double taken = record[_packetsTaken];

        // An exporter that gives the interval without a space means one packet in so many.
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
