namespace Anomaly.Ingest;

/// <summary>
/// Reads a small auxiliary table, with any encoding, separator and time format that a flow table may have. Every row of
/// it matters, so a bad one is an error instead of being skipped.
/// </summary>
public static class SavedTable
{
    /// <param name="required">
    /// Names in lower case. Spaces, punctuation and letter case in the header are ignored.
    /// </param>
    /// <exception cref="InputException">The message names the file, the line and what is wrong.</exception>
    public static List<T> Read<T>(string path, string[] required, ReadOptions options, Func<SavedRow, T> convert)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: {(Directory.Exists(path) ? "it is a folder" : "no such file")}");
        }

        var length = InputFile.LengthOf(new FileInfo(path));
        using var content = InputContent.Open(InputFile.At(path, length > 0 ? length : null), new(), default);
        var sample = FindHeader(content, required);
        var problems = new InputProblemLog();
        var row = new SavedRow(sample, problems, column => sample.TimesOf(column, content, options, problems));
        var converted = new List<T>();
        using var table = sample.Open(content, problems);
        while (table.MoveNext())
        {
            row.Cells = table.CurrentNames();

            // If the first column is not a required one, "#12" is a value such as a ticket number, not a comment.
            var isComment = row.Cells[0] is ['#' or '`', ..]
                && (row.Cells.Length < required.Length || required.Contains(ColumnNames.KeyOf(sample.Header[0])));
            if (!isComment && !row.Cells.SequenceEqual(sample.Header))
            {
                converted.Add(convert(row));
            }
        }

        var damage = content.Damage is { } cause ? $"{path}: {cause}" : problems.Warnings().FirstOrDefault();
        return damage is null ? converted : throw new InputException(damage);
    }

    private static TableLayoutCandidate FindHeader(InputContent content, string[] required)
    {
        string[] MissingIn(TableLayoutCandidate? sample) =>
            [.. required.Except(sample?.Header.Select(ColumnNames.KeyOf) ?? [])];

        var best = TableLayoutCandidate.Candidates(content).MinBy(sample => MissingIn(sample).Length);
        if (best is null || MissingIn(best).Length > 0)
        {
            throw new InputException(
                $"{content.Name}: no header has the column '{MissingIn(best)[0]}'; "
                + $"it needs {string.Join(',', required)}");
        }

        return Array.Find(required, name => best.Header.Count(cell => ColumnNames.KeyOf(cell) == name) > 1) is { } twice
            ? throw new InputException($"{content.Name}: the header has the column '{twice}' twice")
            : best;
    }
}
