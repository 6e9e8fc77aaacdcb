using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Anomaly.Host.Settings;

/// <summary>The texts given for a setting, and where they were given.</summary>
internal sealed record GivenSetting(ISetting Setting, IReadOnlyList<string> Texts, string Place);

/// <summary>Reads the YAML file: a mapping from the flags' names to a value or a list of values.</summary>
internal static class YamlSettings
{
    /// <param name="own">The running command's settings. They take priority if two settings share a name.</param>
    /// <param name="others">Other commands' settings. All commands share the file, so these keys are valid too.</param>
    public static List<GivenSetting> Read(
        string path, IEnumerable<ISetting> own, IEnumerable<ISetting> others, List<string> errors)
    {
        var given = new List<GivenSetting>();
        var all = own.Concat(others).Where(setting => setting != CommonSettings.Config);
        foreach (var (key, value) in Load(path))
        {
            var place = $"{path}:{key.Start.Line}: {key}";
            var name = (key as YamlScalarNode)?.Value;
            var isList = value is not YamlScalarNode;
            if (SettingNamed(name, isList, own, all) is not { } setting)
            {
                var names = own.Select(each => each.Name).ToArray();
                errors.Add(SpellingSuggester.Nearest($"{key}", all.Select(each => each.Name)) is { } guess
                    ? $"{place}: unknown key; did you mean {guess}?"
                    : $"{place}: unknown key; the keys are {string.Join(", ", names)}");
            }
            else if (TextsOf(value) is not { } texts)
            {
                errors.Add($"{place}: expected a value or a list of values");
            }
            else if (texts.Any(setting.IsForOtherCommand))
            {
                continue;
            }
            else if (isList && !setting.TakesList)
            {
                // The values are not quoted, because they may be secrets.
                errors.Add($"{place}: takes one value, not a list");
            }
            else
            {
                given.Add(new GivenSetting(setting, [string.Join(',', texts)], place));
            }
        }

        return given;
    }

    /// <summary>Where other commands' settings share a name, a list is meant for the one that takes a list.</summary>
    private static ISetting? SettingNamed(
        string? name, bool isList, IEnumerable<ISetting> own, IEnumerable<ISetting> all)
    {
        var named = all.Where(setting => setting.Name == name);
        var first = named.FirstOrDefault();
        return isList && !own.Contains(first) ? named.FirstOrDefault(setting => setting.TakesList) ?? first : first;
    }

    private static YamlMappingNode Load(string path)
    {
        var yaml = new YamlStream();
        try
        {
            yaml.Load(new StringReader(ReferencedFileReader.Read(path)));
        }
        catch (YamlException invalid)
        {
            throw ReferencedFileReader.Fault($"{path}:{invalid.Start.Line}: not valid YAML: {invalid.Message}");
        }
        catch (InvalidOperationException)
        {
            throw ReferencedFileReader.Fault($"{path}: not valid YAML: a bracket or a quote is not closed");
        }

        return yaml.Documents.ToArray() switch
        {
            [] => [],
            [{ RootNode: YamlMappingNode mapping }] => mapping,
            _ => throw ReferencedFileReader.Fault($"{path}: expected one document of lines such as 'bin: 1m'"),
        };
    }

    private static string[]? TextsOf(YamlNode node) => node switch
    {
        YamlScalarNode scalar => [scalar.Value ?? ""],
        YamlSequenceNode list when list.All(item => item is YamlScalarNode) =>
            [.. list.Select(item => item.ToString())],
        YamlMappingNode named when named.All(each => each.Key is YamlScalarNode && TextsOf(each.Value) is not null) =>
            [.. named.Select(each => $"{each.Key}={string.Join(' ', TextsOf(each.Value) ?? [])}")],
        _ => null,
    };
}
