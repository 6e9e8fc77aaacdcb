using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class EveryCaseScenarioTests
{
    private const string AllDay = "all-day-scan";

    [Fact]
    public void Every_seed_has_the_same_cases_well_apart()
    {
        var expected = CasesOf(Link(seed: 0, sampling: 1000));
        Assert.Equal(60, expected.Distinct().Count());
        for (var seed = 1UL; seed <= 12; seed++)
        {
            var link = Link(seed, sampling: 1u << (int)seed);
            var times = link.Anomalies.Where(spec => spec.Case != AllDay).DistinctBy(spec => spec.Case)
                .Select(spec => spec.When).Append(link.Options.Silences.Single().When).OrderBy(when => when.At);

            Assert.Equal(expected, CasesOf(link));
            Assert.All(
                times.Zip(times.Skip(1)),
                pair => Assert.True(pair.Second.At - pair.First.End > TimeSpan.FromMinutes(10)));
        }
    }

    [Fact]
    public void No_other_event_meets_an_outage_which_is_matched_by_time_alone()
    {
        var events = Link(seed: 1, sampling: 1000).Truth.ToLookup(truth => truth.Kind == IncidentKind.Outage);

        var pause = events[true].Min(truth => truth.Start) - events[false].Max(truth => truth.End);
        Assert.True(pause > TimeSpan.FromMinutes(10));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4096)]
    public void Each_event_leaves_records_in_most_of_its_minutes(uint sampling)
    {
        var link = Link(seed: 7, sampling);

        // A thin background keeps this quick; the events keep the sizes that they have on the whole link.
        var thin = link.Options with { RecordsPerMinute = link.Options.RecordsPerMinute / 100, Silences = [] };
        var specs = link.Anomalies.Where(spec => spec is not OutageSpec)
            .Select(spec => spec with { Share = spec.Share * 100 });
        var thinned = new SimulatedLink(thin, [.. specs]);
        var events = thinned.Truth.Zip(thinned.Anomalies, (truth, spec) => (truth, spec, minutes: new HashSet<long>()))
            .ToArray();
        foreach (var flow in thinned.Flows())
        {
            foreach (var (truth, _, minutes) in events)
            {
                if (flow.IsDuring(truth) && flow.IsOf(truth))
                {
                    minutes.UnionWith([flow.Start / Period.Minute, flow.End / Period.Minute]);
                }
            }
        }

        Assert.All(events, each => Assert.True(each.minutes.Count >= each.spec.When.Length.TotalMinutes / 2));
    }

    [Fact]
    public void The_truth_file_names_the_case_in_a_further_column()
    {
        var link = Link(seed: 1, sampling: 1000);
        using var file = new StringWriter();

        TruthFile.Write(file, link.Truth);

        var lastCells = file.ToString().TrimEnd().Split('\n').Select(line => line.Split(',')[^1]);
        Assert.Equal(link.Anomalies.Select(spec => spec.Case).Prepend("case"), lastCells);
    }

    [Fact]
    public void Too_short_a_duration_is_refused_with_the_one_that_is_needed()
    {
        var refusal = Assert.Throws<ArgumentException>(
            () => Scenarios.Named("every-case", seed: 1, sampling: 1000, TimeSpan.FromHours(5)));

        Assert.Matches(@"at least 2\dh", refusal.Message);
    }

    private static SimulatedLink Link(ulong seed, uint sampling) => Scenarios.Named("every-case", seed, sampling);

    private static List<string> CasesOf(SimulatedLink link) => [.. link.Anomalies.Select(spec => spec.Case).Order()];
}
