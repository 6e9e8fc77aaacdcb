namespace Anomaly.Simulation;

/// <summary>Schedules all <see cref="AnomalyCaseCatalog"/> on a link, in random order and well apart.</summary>
internal sealed class EveryCaseScenario(LinkOptions link)
{
    private static readonly TimeSpan QuietUntil = TimeSpan.FromMinutes(75);

    // Scoring allows five minutes on each side, so with this pause no incident can match a neighbouring event.
    private static readonly TimeSpan MinPause = TimeSpan.FromMinutes(11);

    private readonly Prng _random = new Prng(link.Seed).Fork("every case");

    public SimulatedLink Link()
    {
        var cases = new AnomalyCaseCatalog(link.Sampling, _random);
        var slots = Shuffled([.. cases.Floods(), .. cases.Scans(), .. cases.Surges(), []]);

        // An outage has no addresses and is matched by time alone, so it must not overlap the all-day scan.
        var firstOutage = slots.Count;
        slots.AddRange(Shuffled([.. cases.Outages()]));

        // The empty slot is the one in which an exporter is silent.
        var silence = cases.Minutes(8, 25);
        var times = LayOut([.. slots.Select(slot => slot is [] ? silence : slot.Max(spec => spec.When.End))]);
        var placed = slots.Zip(times).SelectMany(each => each.First.Select(spec => Delayed(spec, each.Second.At)));

        var allDayFrom = TimeSpan.FromSeconds(_random.Between(30 * 60, 70 * 60));
        var allDay = new Timing(allDayFrom, times[firstOutage - 1].End - allDayFrom);
        AnomalySpec[] anomalies = [cases.DuringWarmUp(), cases.AllDayScan(allDay), .. placed];

        var silent = new ExporterSilence(_random.Below(link.Exporters), times[slots.FindIndex(slot => slot is [])]);
        return new SimulatedLink(link with { Silences = [silent] }, anomalies);
    }

    private static AnomalySpec Delayed(AnomalySpec spec, TimeSpan delay) =>
        spec with { When = spec.When with { At = spec.When.At + delay } };

    private List<AnomalySpec[]> Shuffled(AnomalySpec[][] slots) =>
        [.. _random.ShuffleForever(slots).Take(slots.Length)];

    /// <summary>Each event is followed by the minimum pause and by a random share of the spare time.</summary>
    private List<Timing> LayOut(TimeSpan[] lengths)
    {
        var needed = lengths.Aggregate(QuietUntil, (sum, length) => sum + length + MinPause);
        if (needed > link.Duration)
        {
            var hours = Math.Ceiling(needed.TotalHours);
            throw new ArgumentException($"With this seed, every-case needs a duration of at least {hours}h.");
        }

        var weights = lengths.Select(_ => _random.Uniform(0.1, 1)).ToArray();
        var spareSecondsPerWeight = (link.Duration - needed).TotalSeconds / weights.Sum();
        var times = new List<Timing>();
        var at = QuietUntil;
        foreach (var (length, weight) in lengths.Zip(weights))
        {
            times.Add(new Timing(at, length));
            at += length + MinPause + TimeSpan.FromSeconds((long)(weight * spareSecondsPerWeight));
        }

        return times;
    }
}
