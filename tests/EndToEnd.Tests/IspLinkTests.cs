namespace Anomaly.EndToEnd.Tests;

/// <summary>Ten hours of sampled NetFlow from a generator that is not this project's.</summary>
public sealed class IspLinkTests
{
    private static readonly string FlowsPath = SharedData.PathOf("synthetic/isp-link.pcap.zst");
    private static readonly string TruthPath = SharedData.PathOf("synthetic/isp-link.truth.csv");

    [SharedDataFact]
    public async Task Each_event_is_one_rightly_named_incident_and_there_is_no_other()
    {
        var card = DetectRunner.Score(await DetectRunner.JsonAsync(FlowsPath), TruthPath);

        Assert.Equal(12, card.Events.Count(score => score.IsOneRightlyNamedIncident()));
        Assert.Empty(card.FalseAlarms);
    }

    [SharedDataFact]
    public async Task The_papers_methods_alone_name_all_but_two()
    {
        var json = await DetectRunner.JsonAsync(FlowsPath, "--methods", "igte,admire,senatus");
        var card = DetectRunner.Score(json, TruthPath);

        Assert.InRange(card.RightlyNamed, 10, 12);
        Assert.Empty(card.FalseAlarms);
        var voters = DetectRunner.IncidentsIn(json).SelectMany(incident => incident.Votes).Select(vote => vote.Method);
        Assert.Equal(["admire", "igte", "senatus"], voters.Distinct().Order());
    }

    [SharedDataFact]
    public async Task One_core_and_two_give_the_same_incidents()
    {
        var onOneCore = await DetectOnAsync(cores: "1");

        Assert.NotEmpty(onOneCore);
        Assert.Equal(onOneCore, await DetectOnAsync(cores: "2"));
    }

    private static Task<string> DetectOnAsync(string cores) =>
        new AnomalyProcess("detect", FlowsPath, "--format", "json")
        {
            Variables = { ["DOTNET_PROCESSOR_COUNT"] = cores },
        }.OutputAsync();
}
