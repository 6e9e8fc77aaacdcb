using System.Text;
using System.Text.RegularExpressions;

namespace Anomaly.Host.Reports;

/// <summary>
/// Bundles a JavaScript module and all its imports into one script. It supports the two forms that our modules use:
/// named imports with relative paths, and "export" before a declaration.
/// </summary>
internal sealed partial class JavaScriptBundler
{
    private readonly StringBuilder _script = new("\"use strict\";\nconst modules = {};\n");
    private readonly HashSet<string> _added = [];

    public static string Of(string entry)
    {
        var bundle = new JavaScriptBundler();
        bundle.Add(entry);
        return bundle._script.ToString();
    }

    [GeneratedRegex("""^import (?<names>\{[^}]*\}) from "(?<path>[^"]+)";""", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"^export (?<declaration>(async )?(function|const|class) (?<name>\w+))", RegexOptions.Multiline)]
    private static partial Regex Export();

    private void Add(string path)
    {
        if (!_added.Add(path))
        {
            return;
        }

        var code = Import().Replace(WebAssets.TextOf(path), import =>
        {
            var needed = new Uri(new Uri($"assets:/{path}"), import.Groups["path"].Value).AbsolutePath[1..];
            Add(needed);
            return $"const {import.Groups["names"]} = modules[\"{needed}\"];";
        });
        var names = string.Join(", ", Export().Matches(code).Select(export => export.Groups["name"]));
        var body = Export().Replace(code, "${declaration}");
        _script.Append("modules[\"" + path + "\"] = (() => {\n" + body + "return { " + names + " };\n})();\n");
    }
}
