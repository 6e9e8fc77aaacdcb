namespace Anomaly.Simulation;

/// <summary>All the ordinary traffic of a link, scaled to the wanted number of exported records.</summary>
internal sealed class BackgroundTraffic : ILinkLoad
{
    private readonly LinkOptions _link;
    private readonly HostPopulation _population;
    private readonly WeightedSource[] _sources;

    // Real conversations a second, for a source of frequency 1.
    private readonly double _scale;

    public BackgroundTraffic(LinkOptions link, HostPopulation population)
    {
        _link = link;
        _population = population;
        var random = new Prng(link.Seed).Fork("sources");
        var mix = TrafficMix.Of(link, population, random);
        _sources =
            [.. mix.Sources.Select(each => new WeightedSource(new(each.Source, link), each.Weight, mix, random))];
        var recordsAtScaleOne = _sources.Sum(source => source.Frequency * source.Sampled.RecordsPerConversation);
        _scale = link.RecordsPerMinute / 60.0 / recordsAtScaleOne;
    }

    /// <summary>
    /// How long before the link's start the simulation begins, so that the first minute has normal traffic.
    /// </summary>
    public long LeadTime => _sources.Max(source => source.Profile.LongestDuration);

    public double RecordsPerMinuteIn(Period period) => _link.RecordsPerMinute * _population.Activity.At(period.Middle);

    public double PacketsPerSecondIn(Period period)
    {
        var packets = _sources.Sum(source => source.Frequency * source.Sampled.PacketsPerConversation);
        return _scale * packets * _population.Activity.At(period.Middle);
    }

    public void Emit(Period second, SimulatedExporter exporter, Prng random)
    {
        var untilStart = _link.Period.Start - second.End;
        foreach (var source in _sources)
        {
            if (untilStart < source.Profile.LongestDuration)
            {
                source.Sampled.Emit(second, _scale * source.FrequencyAt(second.Start), exporter, random);
            }
        }
    }

    /// <summary>A traffic source with a random weight for this link, and random variation over time.</summary>
    private sealed class WeightedSource(SampledTrafficSource sampled, double weight, TrafficMix mix, Prng random)
    {
        private readonly RandomDrift _overMinutes = new(random.Bits(), 4 * Period.Minute, mix.SwingOverMinutes);
        private readonly RandomDrift _overSeconds = new(random.Bits(), 7 * Period.Second, mix.SwingOverSeconds);

        public SampledTrafficSource Sampled => sampled;

        public TrafficSourceProfile Profile => sampled.Source.Profile;

        public double Frequency { get; } = weight * sampled.Source.Profile.Frequency * random.LogUniform(0.6, 1.6);

        public double FrequencyAt(long time) =>
            Frequency * sampled.Source.ActivityAt(time) * _overMinutes.At(time) * _overSeconds.At(time);
    }
}
