using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Storage.Loss;

/// <summary>A start that did not find the database that the folder had before.</summary>
/// <param name="Cause">Such as "was deleted or emptied".</param>
internal sealed record DatabaseLoss(DateTimeOffset Noticed, string Cause)
{
    /// <summary>Null if the folder had no inventory.</summary>
    public DatabaseInventory? Held { get; init; }

    /// <summary>The prefixes that were banned then, and are not in the present database.</summary>
    public IReadOnlyList<Prefix> LostBans { get; init; } = [];

    /// <param name="last">The folder's inventory; null in a new folder, and in one of release 0.1.0.</param>
    /// <param name="found">Null if the database has no identity.</param>
    /// <param name="isRecreated">Whether this start had to create the tables in a folder that was used before.</param>
    /// <returns>Null if nothing was lost.</returns>
    public static string? CauseOf(DatabaseInventory? last, DatabaseIdentity? found, bool isRecreated)
    {
        if (isRecreated)
        {
            return "was deleted or emptied";
        }

        if (last is null)
        {
            return null;
        }

        if (found?.Id != last.Identity.Id)
        {
            return "was replaced by another";
        }

        return found.Generation < last.Identity.Generation ? "was replaced by an older copy" : null;
    }

    public string Describe(string database, string report)
    {
        var noticed = $"The database {database} {Cause}, as the start at {TextOf(Noticed)} found.";
        if (Held is null)
        {
            return $"{noticed} Its bans, incidents, verdicts, silences and charts are lost. Routes of its bans may "
                + "still be announced, and the notify script gets no unban for them. Withdraw them or restore a "
                + $"backup, then delete {report}.";
        }

        return $"{noticed} At {TextOf(Held.Time)} it held bans: {Held.Bans.Count}, incidents: {Held.Incidents}, "
            + $"silences: {Held.Silences}. What the present database lacks is lost, including {LostBans.Count} of the "
            + "bans. Their routes may still be announced, and the notify script gets no unban for them. Withdraw them "
            + $"or restore a backup, then delete {report}, which lists them.";
    }

    private static string TextOf(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
}
