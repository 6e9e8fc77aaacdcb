using System.Text;

namespace Anomaly.Host.Reports;

/// <summary>The files of wwwroot, embedded in the assembly as resources.</summary>
internal static class WebAssets
{
    private const string Root = "wwwroot/";

    /// <summary>Resource names by path. A Windows build puts backslashes in the names.</summary>
    private static readonly Dictionary<string, string> Resources = typeof(WebAssets).Assembly
        .GetManifestResourceNames()
        .Where(name => name.StartsWith(Root, StringComparison.Ordinal))
        .ToDictionary(name => name[Root.Length..].Replace('\\', '/'));

    public static Stream? Open(string path) =>
        Resources.TryGetValue(path, out var name) ? typeof(WebAssets).Assembly.GetManifestResourceStream(name) : null;

    public static string TextOf(string path)
    {
        using var reader = new StreamReader(Open(path) ?? throw new FileNotFoundException(path), Encoding.UTF8);
        return reader.ReadToEnd();
    }

    public static string TypeOf(string path) => Path.GetExtension(path) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
}
