using System.Text.Json.Nodes;
using Anomaly.Core;
using Anomaly.Ingest;

namespace Anomaly.Host.Output;

/// <summary>The totals of an input.</summary>
internal static class InputTotalsOutput
{
    public static void Write(
        ReadReport report, IReadOnlyDictionary<Address, RouterDescription> routers, OutputFormat format, Stream output)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        var totals = new JsonObject
        {
            ["records"] = report.Records,
            ["packets"] = report.Packets,
            ["bytes"] = report.Bytes,
            ["start"] = TextOf(report.Start),
            ["end"] = TextOf(report.End),
            ["skipped"] = format == OutputFormat.Json
                ? new JsonObject(report.Skipped.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)each.Value)))
                : report.Skipped.Values.Sum(),
        };

        if (format == OutputFormat.Json && report.Exporters.Count > 0)
        {
            totals["exporters"] = new JsonArray([.. report.Exporters.Select(JsonWithNamesOf)]);
        }

        text.WriteLine(format switch
        {
            OutputFormat.Json => totals.ToJsonString(),
            OutputFormat.Csv => string.Join(',', totals.Select(each => each.Key)) + "\n"
                + string.Join(',', totals.Select(each => each.Value?.ToString())),
            _ => string.Join('\n', totals.Select(each => $"{each.Key,-8} {each.Value?.ToString() ?? "unknown"}")),
        });
        foreach (var exporter in format == OutputFormat.Table ? report.Exporters : [])
        {
            var counts = JsonOf(exporter).Skip(1).Select(each => $"{each.Value} {each.Key.Replace('_', ' ')}");
            var name = routers.GetValueOrDefault(exporter.Address)?.Name is { } given ? $" ({given})" : "";
            text.WriteLine($"exporter {exporter.Address}{name}: {string.Join(", ", counts)}");
            foreach (var each in InterfacesOf(exporter).Where(each => each.Name is not null))
            {
                text.WriteLine($"  interface {each.Index}: {each.Name}");
            }
        }

        List<InterfaceStatus> InterfacesOf(ExporterReport exporter) =>
            report.InterfaceNames.Of(exporter.Address, routers.GetValueOrDefault(exporter.Address));

        JsonObject JsonWithNamesOf(ExporterReport exporter)
        {
            var json = JsonOf(exporter);
            json["name"] = routers.GetValueOrDefault(exporter.Address)?.Name;
            json["interfaces"] = new JsonArray([.. InterfacesOf(exporter).Select(JsonOfInterface)]);
            return json;
        }
    }

    private static JsonObject JsonOfInterface(InterfaceStatus named) => new()
    {
        ["index"] = named.Index,
        ["name"] = named.Name,
        ["description"] = named.Description,
        ["capacity_bps"] = named.CapacityBps,
    };

    private static JsonObject JsonOf(ExporterReport exporter) => new()
    {
        ["address"] = exporter.Address.ToString(),
        ["datagrams"] = exporter.Datagrams,
        ["sequence_gaps"] = exporter.SequenceGaps,
        ["lost_datagrams"] = exporter.LostDatagrams,
        ["lost_records"] = exporter.LostRecords,
    };

    private static string? TextOf(long? time) => time is null ? null : FlowValueFormatter.OfTime(time.Value);
}
