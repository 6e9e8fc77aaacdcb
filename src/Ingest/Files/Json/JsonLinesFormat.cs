using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Anomaly.Ingest;

/// <summary>The base class of formats with one JSON object per line.</summary>
internal abstract class JsonLinesFormat(string[] keys, InputProblemLog problems) : IInputFormat
{
    private const int LinesToCheck = 50;

    private readonly JsonObjectReader _object = new(keys);

    public abstract string Name { get; }

    public bool Recognises(InputContent content) => content.FirstLines
        .Take(LinesToCheck)
        .Select(line => JsonLineReader.TrimArraySyntax(line).ToString())
        .Any(line => line.StartsWith('{')
            && _object.TryRead(Encoding.UTF8.GetBytes(line))
            && MatchesFormat(new RowCells(_object)));

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        using var lines = new JsonLineReader(content, problems);
        while (lines.TryRead(out var line))
        {
            if (_object.TryRead(line))
            {
                var cells = new RowCells(_object);
                Read(ref cells);
                cells.Report(problems);
            }
            else
            {
                problems.Skip(SkipReason.BadJson, "the line is not one whole JSON object");
            }
        }

        rejection = null;
        return true;
    }

    /// <summary>Whether an object shows that its file is of this format.</summary>
    protected abstract bool MatchesFormat(RowCells cells);

    /// <summary>Writes the object's flows if its cells are valid. A bad cell is reported afterwards.</summary>
    protected abstract void Read(ref RowCells cells);

    /// <summary>The first of a key's alternative names that this object has; the first name if it has none.</summary>
    protected static TableColumn FirstPresent(in RowCells cells, TableColumn[] alternatives)
    {
        foreach (var column in alternatives)
        {
            if (cells.Has(column))
            {
                return column;
            }
        }

        return alternatives[0];
    }
}
