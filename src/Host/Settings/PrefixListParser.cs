using Anomaly.Core;

namespace Anomaly.Host.Settings;

/// <summary>
/// Parses prefixes, given directly or in files with one per line and # comments, like FastNetMon's networks_list.
/// </summary>
internal static class PrefixListParser
{
    public static IReadOnlyList<Prefix> Parse(string text) =>
    [
        .. text
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(ParseItem),
    ];

    /// <summary>Parses named groups of prefixes: "hosting=192.0.2.0/24 2001:db8::/32,homes=FILE".</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<Prefix>> ParseGroups(string text)
    {
        var groups = new Dictionary<string, IReadOnlyList<Prefix>>();
        foreach (var item in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (item.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var prefixes]
                || !name.All(each => char.IsAsciiLetterOrDigit(each) || each is '-' or '_'))
            {
                throw new FormatException($"'{item}' is not a plain name with prefixes, such as homes=192.0.2.0/24");
            }

            groups[name] = [.. groups.GetValueOrDefault(name) ?? [], .. Parse(prefixes.Replace(' ', ','))];
        }

        return groups;
    }

    private static List<Prefix> ParseItem(string item)
    {
        if (Prefix.TryParse(item, out var prefix))
        {
            return [prefix];
        }

        return File.Exists(item)
            ? ParseFile(item)
            : throw new FormatException($"'{item}' is neither a prefix such as 192.0.2.0/24 nor a file");
    }

    private static List<Prefix> ParseFile(string path)
    {
        var prefixes = new List<Prefix>();
        foreach (var (index, line) in ReferencedFileReader.Read(path).Split('\n').Index())
        {
            var entry = line.Split('#')[0].Trim();
            if (Prefix.TryParse(entry, out var prefix))
            {
                prefixes.Add(prefix);
            }
            else if (entry.Length > 0)
            {
                throw ReferencedFileReader.Fault($"{path}:{index + 1}: '{entry}' is not a prefix such as 192.0.2.0/24");
            }
        }

        return prefixes;
    }
}
