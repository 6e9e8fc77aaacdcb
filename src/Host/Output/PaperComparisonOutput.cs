using System.Text.Json.Nodes;
using Anomaly.Evaluation.Experiments;
using Anomaly.Evaluation.Results;

namespace Anomaly.Host.Output;

/// <summary>A paper's published figures next to ours.</summary>
internal static class PaperComparisonOutput
{
    public static void Write(IExperiment experiment, Reproduction reproduction, OutputFormat format, Stream output)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        var rows = reproduction.Figures.Select(figure => new JsonObject
        {
            ["figure"] = figure.Name,
            ["published"] = figure.Published,
            ["ours"] = ResultRounding.Of(figure.Ours),
            ["paper"] = experiment.Paper,
            ["data"] = reproduction.Data,
        }).ToList();

        switch (format)
        {
            case OutputFormat.Json:
                rows.ForEach(row => text.WriteLine(row.ToJsonString()));
                break;
            case OutputFormat.Csv:
                EvaluationRowWriter.WriteCsv(["figure", "published", "ours", "paper", "data"], rows, text);
                break;
            default:
                text.WriteLine(
                    $"Paper: {experiment.Paper}\nData:  {EvaluationRowWriter.Printable(reproduction.Data)}\n");
                EvaluationRowWriter.WriteTable(["figure", "published", "ours"], rows, text);
                break;
        }
    }
}
