using System.Text.Json;
using Anomaly.Core;
using Anomaly.Host.Commands;
using Anomaly.Host.Settings;
using Anomaly.Ingest;
using Anomaly.Ingest.Live;

namespace Anomaly.EndToEnd.Tests.Promises;

public sealed class CommandPromiseTests
{
    private static readonly string Link = Repository.PathOf("samples/link.csv.zst");
    private static readonly string Truth = Repository.PathOf("samples/link.truth.csv");

    [Fact]
    public void Commands_keep_their_flags_and_choices() => new Promised("commands").AssertSameAs(
        from command in CommandList.ByName
        from setting in command.Value().Settings.Append(CommonSettings.Config)
        from value in ValuesOf(setting)
        select $"{command.Key} --{setting.Name}{value}");

    [Fact]
    public void Words_that_scripts_compare_keep_their_spelling()
    {
        Type[] vocabularies =
        [
            typeof(IncidentKind), typeof(IncidentState), typeof(Severity), typeof(Direction), typeof(DropReason),
            typeof(InputSet).Assembly.GetTypes().Single(type => type.Name == "SkipReason"),
        ];
        var methods = Detectors.Methods.Names.Select(name => $"Method {name}");

        new Promised("words").AssertSameAs(vocabularies.SelectMany(WordsOf).Concat(methods));
    }

    [Fact]
    public async Task Output_keeps_its_keys_and_the_places_of_its_columns()
    {
        (string Name, string[] Arguments)[] runs =
        [
            ("detect", ["detect", Link, "--networks", "100.64.0.0/16"]),
            ("flows", ["flows", Link]),
            ("flows --summary", ["flows", Link, "--summary"]),
            ("evaluate", ["evaluate", Link, "--truth", Truth, "--together"]),
        ];
        var present = new HashSet<string>();
        foreach (var (name, arguments) in runs)
        {
            var objects = await LinesAsync([.. arguments, "--format", "json"]);
            present.UnionWith(objects.SelectMany(line => Promised.ShapeOf(JsonElement.Parse(line), $"{name} json ")));
            var header = (await LinesAsync([.. arguments, "--format", "csv"]))[0].Split(',');
            present.UnionWith(header.Select((column, index) => $"{name} csv {index + 1:00} {column}"));
        }

        new Promised("output").AssertSameAs(present);
    }

    private static async Task<string[]> LinesAsync(string[] arguments) =>
        (await new AnomalyProcess(arguments).OutputAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<string> ValuesOf(ISetting setting) => setting.Placeholder switch
    {
        null => [""],
        var choices when !choices.Any(char.IsUpper) && choices.Contains('|') =>
            choices.Split('|').Select(choice => $" {choice}"),
        _ => [" VALUE"],
    };

    private static IEnumerable<string> WordsOf(Type vocabulary)
    {
        var words = typeof(WireName).GetMethod(nameof(WireName.AllOf))!.MakeGenericMethod(vocabulary).Invoke(null, []);
        return ((IEnumerable<string>)words!).Select(word => $"{vocabulary.Name} {word}");
    }
}
