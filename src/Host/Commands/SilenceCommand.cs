using System.Globalization;
using System.Text.Json;
using Anomaly.Alerting;
using Anomaly.Alerting.Silences;
using Anomaly.Core;
using Anomaly.Host.Alerting;
using Anomaly.Host.Api;
using Anomaly.Host.Output;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Commands;

internal sealed class SilenceCommand : ICommand
{
    private const int WidestCell = 200;

    private static readonly Setting<string?> For = Checked(
        "for", "DURATION", "Add a silence of this length, up to 90d.", SilenceRequest.DurationOf);

    private static readonly Setting<string?> Comment = Checked(
        "comment", "TEXT", "The reason. Required for a new silence.", SilenceRequest.TextOf);

    private static readonly Setting<string?> From = Checked(
        "from", "TIME", "When it begins, such as 2026-03-02T22:00Z. Default: now.", ValueParser.Time);

    // Not named "partition", which could be mistaken for a service setting in the shared configuration file.
    private static readonly Setting<string?> OnlyPartition = Checked(
        "only-partition", "NAME", "Only the incidents of this partition.", SilenceRequest.TextOf);

    private static readonly Setting<string?> OnlyPrefix = Checked(
        "only-prefix", "CIDR", "Only incidents whose target or source lies within it.", SilenceRequest.PrefixOf);

    private static readonly Setting<string?> OnlyKind = Checked(
        "only-kind", "KIND", "Only incidents of this kind, such as outage.", ValueParser.Choice<IncidentKind>);

    private static readonly Setting<string?> End = Checked(
        "end", "ID", "End this silence now.", SilenceRequest.TextOf);

    private static readonly Setting<string?>[] Details = [Comment, From, OnlyPrefix, OnlyKind, OnlyPartition];

    public string Description => "Silence a running service's alerts for maintenance, or list or end its silences.";

    public string Example => "anomaly silence --for 2h --only-prefix 100.64.3.0/24 --comment 'load test'";

    public bool TakesInputs => false;

    public IReadOnlyList<ISetting> Settings { get; } = [For, .. Details, End, .. ServiceClient.Settings];

    public void Run(Invocation invocation)
    {
        var settings = invocation.Settings;
        if (FaultOf(settings) is { } fault)
        {
            throw new CommandException(ExitStatus.WrongUsage, fault);
        }

        using var service = new ServiceClient(settings);
        using var text = new StreamWriter(invocation.ProcessContext.Output, leaveOpen: true) { NewLine = "\n" };
        T Ask<T>(HttpMethod method, string route, object? body = null) =>
            service.Send(method, route, body, invocation.Cancellation).Deserialize<T>(ApiJson.Options)!;

        if (settings.Get(End) is { } id)
        {
            Write([Ask<Silence>(HttpMethod.Delete, $"silences/{Uri.EscapeDataString(id)}")], text);
        }
        else if (settings.Get(For) is not null)
        {
            Write([Ask<Silence>(HttpMethod.Post, "silences", RequestOf(settings))], text);
        }
        else
        {
            Write(Ask<SilenceList>(HttpMethod.Get, "silences").Silences, text);
        }
    }

    private static string? FaultOf(SettingValues settings) => (settings.Get(For), settings.Get(End)) switch
    {
        (not null, not null) => "--for adds a silence and --end ends one; give one of them",
        (not null, _) when settings.Get(Comment) is null => "a silence needs a --comment that says why",
        (null, _) when Details.FirstOrDefault(detail => settings.Get(detail) is not null) is { } detail =>
            $"--{detail.Name} belongs to a new silence, which needs --for, such as --for 2h",
        _ => null,
    };

    private static SilenceRequest RequestOf(SettingValues settings) => new()
    {
        Duration = settings.Get(For),
        Start = settings.Get(From),
        Comment = settings.Get(Comment),
        Prefix = settings.Get(OnlyPrefix),
        Kind = settings.Get(OnlyKind),
        Partition = settings.Get(OnlyPartition),
    };

    private static void Write(IReadOnlyList<Silence> silences, TextWriter text)
    {
        string[] header = ["ID", "FROM (UTC)", "UNTIL", "PREFIX", "KIND", "PARTITION", "BY", "COMMENT"];
        TextTable.Write(silences.Count == 0 ? [["No silences."]] : [header, .. silences.Select(RowOf)], text);
    }

    private static string[] RowOf(Silence silence)
    {
        string?[] cells =
        [
            silence.Id, TimeOf(silence.Start), TimeOf(silence.End), silence.Prefix,
            silence.Kind is { } kind ? WireName.Of(kind) : null, silence.Partition, silence.Author, silence.Comment,
        ];
        return [.. cells.Select(cell => AlertText.OneLine(cell ?? "any", WidestCell))];
    }

    private static string TimeOf(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>A setting that is validated here, and sent to the service as the original text.</summary>
    private static Setting<string?> Checked<T>(string name, string placeholder, string about, Func<string, T> parse) =>
        new(name, placeholder, about, null, text =>
        {
            parse(text);
            return text;
        });
}
