namespace Anomaly.Ingest;

/// <summary>The packets or bytes of an Argus record by direction. Unless it is split, all count as forward.</summary>
internal readonly record struct ArgusDirectionCounts(ulong? Forward, ulong? Backward)
{
    private bool IsSplit => Forward is not null && Backward is not null;

    /// <summary>Any two of the three columns give both directions.</summary>
    public static ArgusDirectionCounts Read(
        ref RowCells cells, TableColumn total, TableColumn source, TableColumn destination)
    {
        var sum = cells.Number(total);
        var forward = cells.Number(source, sum ?? ulong.MaxValue);
        var backward = cells.Number(destination, sum ?? ulong.MaxValue);
        return new ArgusDirectionCounts(forward ?? (sum - (backward ?? 0)), backward ?? (sum - forward));
    }

    /// <summary>
    /// Splits a total in the same proportion as the other count, with at least 1 for a side that sent traffic.
    /// </summary>
    public ArgusDirectionCounts SplitLike(ArgusDirectionCounts other)
    {
        if (IsSplit || Forward is not { } total || other is not { Forward: { } sent, Backward: > 0 and { } answered })
        {
            return this;
        }

        var share = (ulong)Math.Round(total * (sent / ((double)sent + answered)));
        var forward = sent > 0 && total >= 2 ? Math.Clamp(share, 1, total - 1) : Math.Min(share, total);
        return new ArgusDirectionCounts(forward, total - forward);
    }
}
