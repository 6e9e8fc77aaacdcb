using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>The base class of formats whose records are JSON objects, usually one on each line.</summary>
internal abstract class JsonLinesFormat(string[] keys, InputProblemLog problems) : IInputFormat
{
    private readonly JsonObjectReader _object = new(keys);

    public abstract string Name { get; }

    public bool Recognises(InputContent content) => FindSample(content) is not null;

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        if (FindSample(content) is not { } sample)
        {
            rejection = $"it is not {Name}";
            return false;
        }

        var values = sample.ValuesByKey();
        rejection = RejectionOf(values);
        if (rejection is not null)
        {
            return false;
        }

        WarnOfMissingKeys(content, values);
        using var records = sample.Open(content, problems);
        var fault = sample.IsByLine ? "the line is not one whole JSON object" : "no whole JSON object starts here";
        while (records.TryRead(out var record))
        {
            if (_object.TryRead(record))
            {
                var cells = new RowCells(_object);
                Read(ref cells);
                cells.Report(problems);
            }
            else if (!IsComment(record))
            {
                problems.Skip(SkipReason.BadJson, fault);
            }
        }

        return true;
    }

    /// <summary>Whether an object shows that its file is of this format.</summary>
    protected abstract bool MatchesFormat(RowCells cells);

    /// <summary>Writes the object's flows if its cells are valid. A bad cell is reported afterwards.</summary>
    protected abstract void Read(ref RowCells cells);

    /// <summary>Why a file whose first objects have these keys cannot be read; null if it can.</summary>
    protected virtual string? RejectionOf(ILookup<string, string> values) => null;

    /// <summary>The roles for which the first objects have no key although they should.</summary>
    protected virtual IEnumerable<ColumnRole> MissingRoles(ILookup<string, string> values) => [];

    /// <summary>Whether text that is not JSON is part of the tool's usual output.</summary>
    protected virtual bool IsComment(ReadOnlySpan<byte> utf8) => false;

    private JsonSample? FindSample(InputContent content) => JsonSample.Candidates(content).FirstOrDefault(
        sample => sample.Objects.Exists(utf8 => _object.TryRead(utf8) && MatchesFormat(new RowCells(_object))));

    private void WarnOfMissingKeys(InputContent content, ILookup<string, string> values)
    {
        var unread = values
            .Where(key => !keys.Contains(key.Key, StringComparer.OrdinalIgnoreCase))
            .Select(key => (key.Key, key.ToList()));
        if (MissingColumnWarning.For("key", [.. MissingRoles(values)], unread) is { } warning)
        {
            problems.Warn(FileProblem.UnreadColumns, $"{content.Name}: {warning}");
        }
    }
}
