using System.Net;
using System.Runtime.Serialization;
using Akka.Actor;
using Anomaly.Actors.Clustering;
using Anomaly.Actors.Detection;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Ingestion;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Actors.Serialization;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;
using MessagePack;

namespace Anomaly.Actors.Tests;

public sealed class SerializationTests : ActorTest
{
    private static readonly object[] Examples = MakeExamples();

    public static TheoryData<string> Manifests => [.. NodeSerializer.Types.Keys];

    private NodeSerializer Serializer => new((ExtendedActorSystem)Sys);

    [Theory]
    [MemberData(nameof(Manifests))]
    public void Every_message_is_bound_and_comes_back_whole(string manifest)
    {
        var message = Examples.Single(example => example.GetType() == NodeSerializer.Types[manifest]);
        var serializer = Assert.IsType<NodeSerializer>(Sys.Serialization.FindSerializerFor(message));

        var copy = serializer.FromBinary(serializer.ToBinary(message), serializer.Manifest(message));

        Assert.IsType(message.GetType(), copy);
        Assert.Equal(ObjectContents.Of(message), ObjectContents.Of(copy));
    }

    [Fact]
    public void Every_node_message_is_listed()
    {
        var messages = typeof(INodeMessage).Assembly.GetTypes()
            .Where(type => !type.IsInterface && type.IsAssignableTo(typeof(INodeMessage)));

        Assert.Equal(messages.ToHashSet(), NodeSerializer.Types.Values.ToHashSet());
    }

    [Theory]
    [InlineData("receipt/2")]
    [InlineData("Anomaly.Actors.Nodes.Receipt, Anomaly.Actors")]
    public void An_unlisted_manifest_is_refused(string manifest)
    {
        var bytes = Serializer.ToBinary(new Receipt(true));

        Assert.Throws<SerializationException>(() => Serializer.FromBinary(bytes, manifest));
    }

    [Fact]
    public void An_unlisted_type_has_no_manifest_and_no_fallback()
    {
        Assert.Throws<SerializationException>(() => Serializer.Manifest(ActorTestData.Settings));
        Assert.Throws<SerializationException>(() => Sys.Serialization.FindSerializerFor(ActorTestData.Settings));
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(-5, "")]
    [InlineData(3, "")]
    [InlineData(1, "System.Version")]
    public void A_cluster_has_no_serializer_that_makes_what_the_sender_names(int serializer, string manifest)
    {
        var options = new ClusterOptions(new DnsEndPoint("127.0.0.1", FreePort.Next()));
        using var system = ActorSystem.Create(AkkaClusterConfig.SystemName, AkkaClusterConfig.SetupOf(options));
        var json = """{"$type":"System.Text.StringBuilder, System.Private.CoreLib"}"""u8.ToArray();

        var refusal = Assert.Throws<SerializationException>(() =>
            system.Serialization.Deserialize(json, serializer, manifest));

        Assert.Matches("is turned off|Cannot find serializer", refusal.ToString());
    }

    [Fact]
    public void The_largest_reply_fits_in_a_frame_even_if_it_does_not_compress()
    {
        var full = ActorTestData.FloodSummary(40_000).Single();
        var largestPart = new GroupRecordsPart(
            GroupSample.InParts(full.Groups).MaxBy(part => part.Sum(each => each.Records.Count)), IsLast: true);
        var share = new FetchedBins(
            [full with { Groups = [] }, .. Enumerable.Repeat(BinSummary.Lost(1), ClosedBinBuffer.MaxBinsPerReply)],
            1, 1, 1);

        var uncompressed = MessagePackSerializer.Serialize(share, MessagePackSetup.Options);

        Assert.Equal(ClosedBinBuffer.MaxSampledPerReply, full.CountSampled());
        Assert.InRange(uncompressed.Length, 1, AkkaClusterConfig.FrameBytes - 500_000);
        Assert.InRange(
            MessagePackSerializer.Serialize(largestPart, MessagePackSetup.Options).Length,
            1, AkkaClusterConfig.FrameBytes / 2);
    }

    [Fact]
    public void A_message_that_is_cut_short_is_refused()
    {
        var bytes = Serializer.ToBinary(new BinHandoff("all", ActorTestData.FloodSummary().Single()));

        Assert.Throws<MessagePackSerializationException>(() => Serializer.FromBinary(bytes[..^1], "bequest/1"));
    }

    private static object[] MakeExamples()
    {
        var bin = ActorTestData.FloodSketch();
        var hosts = Methods.Create("hosts", ActorTestData.Settings);
        var suspects = hosts.Judge(bin);
        var incident = new IncidentEngine("all", ActorTestData.Settings).Decide(bin, suspects).Single();
        var sample = new TargetSample(
            ActorTestData.Flood(1)[0], Prefix.Host(ActorTestData.Victim), IsFromTarget: true, 2.5);
        var (range, sources) = (new RangeId("all", 7), new RoundSources(From: 1, Until: 2, ["a", "b"]));
        var pair = new AddressPair(BinStart: 1, ActorTestData.Victim, Core.Address.FromV4(2));
        var groupBin = new GroupBin(new(1, 2, bin.Input) { Link = bin.Link.Total }, IsComplete: true, []);
        return
        [
            new WakePartition("all", HasBins: true),
            new SampleBatchMessage("all", new SampleBatch(9, [sample])),
            new TrainOnAnomaly("all", new LabelledAnomaly(IncidentKind.Dos, 40, IsAttack: true)),
            new InspectPartition("all"),
            new Inspection(WarmUpBinsLeft: 3, [hosts.Show()]),
            new FetchBins("all", From: 4),
            new FetchedBins(ActorTestData.FloodSummary(), Until: 5, WholeFrom: 3, JudgedBefore: 2),
            new WakeRange(range),
            new GatherRecords(range, sources, [pair]),
            new RecordsGathered([pair], IsWhole: true),
            new EvaluateRange(range, sources, [groupBin], SavesModels: true, Part: 2),
            new RangeReportsPart([1, 2], Hash: 3, IsLast: true),
            new FetchGroupRecords(range, From: 4, Until: 5, Skip: 1),
            new GroupRecordsPart(ActorTestData.FloodSummary().Single().Groups, IsLast: true),
            new BinsEvaluated("all", Before: 5, HeardBefore: 4),
            new BinHandoff("all", ActorTestData.FloodSummary().Single() with { IsDamaged = true }),
            new Receipt(IsTaken: true),
            new QuorumProbe("10.0.0.1:4053#7"),
            new IncidentNews(incident with { Direction = Direction.Outgoing }, FirstStart: 1, Changed: 2),
            new VerdictNews(incident.Id),
            new TemplateNews(),
            new ApiRequest("POST", "/api/v1/bans", "?a=b", "application/json", [1, 2], "local"),
            new ApiAnswer(409, "application/json", [3]),
        ];
    }
}
