using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Anomaly.Host.Api;

namespace Anomaly.Host.Reports;

/// <summary>
/// Builds one self-contained HTML file from the console's overview and incident pages and their data.
/// </summary>
internal static class ReportPage
{
    private static readonly string[] Styles = ["vendor/uPlot.min.css", "style/page.css", "style/parts.css"];

    public static string Of(ReportData data)
    {
        var style = string.Join('\n', Styles.Select(WebAssets.TextOf));
        var library = WebAssets.TextOf("vendor/uPlot.iife.min.js");
        var script = JavaScriptBundler.Of("scripts/report.js");

        // The serializer escapes "<", so no text in the data can close the script element.
        var json = JsonSerializer.Serialize(data, ApiJson.Options);
        var policy = $"default-src 'none'; script-src {HashOf(library)} {HashOf(script)}; style-src {HashOf(style)}; " +
            "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";
        return $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>anomaly report</title>
            <style>{style}</style>
            <body>
            <noscript>
            <h1>Incidents: {data.Incidents.Count}</h1>
            <p>Open this file in a browser with scripts to see the charts and the evidence.</p>
            <ul>{string.Concat(data.Incidents.Select(LineOf))}</ul>
            </noscript>
            <script id="data" type="application/json">{json}</script>
            <script>{library}</script>
            <script>{script}</script>
            <!-- The charts are drawn by uPlot.
            {WebAssets.TextOf("vendor/LICENSE")}
            -->
            </body>
            </html>

            """;
    }

    /// <summary>A plain list entry for mail previews, which run no scripts.</summary>
    private static string LineOf(ReportedIncident incident)
    {
        string Field(string name) => WebUtility.HtmlEncode(incident.Detail.GetProperty(name).ToString());
        return $"\n<li>{Field("start")}, {Field("severity")}: {Field("summary")}</li>";
    }

    private static string HashOf(string inline) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(inline)))}'";
}
