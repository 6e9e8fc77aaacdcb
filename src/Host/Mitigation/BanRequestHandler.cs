using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;
using Anomaly.Storage.Incidents;
using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Mitigation;

/// <summary>
/// Handles manual ban, unban and audit requests. An invalid one throws <see cref="FormatException"/>.
/// </summary>
internal sealed class BanRequestHandler(
    BanManager banManager,
    BanPersistenceWorker persistence,
    IBanStore store,
    IncidentStore incidents,
    TimeProvider time)
{
    private const int MaxTextLength = 500;

    private static readonly TimeSpan DatabaseTimeout = TimeSpan.FromSeconds(3);

    public async Task<IResult> BanAsync(BanRequest request, string caller)
    {
        TimeSpan? duration = request.Duration switch
        {
            null => banManager.Policy.BanTime,
            "forever" => null,
            var text => ValueParser.Duration(text, "1s", "366d"),
        };
        var ban = BanProposals.Manual(
            PrefixOf(request.Prefix), duration, WhoOf(request, caller), ReasonOf(request), time.GetUtcNow());
        ban = request.Incident is { } id ? await NarrowAsync(ban, id) : ban;
        var refusal = banManager.BanManually(ban);
        await SaveAsync();
        return refusal is null
            ? Results.Ok(BanView.Of(ban, banManager.Policy))
            : ApiJson.Error(StatusCodes.Status409Conflict, $"not banned: {refusal.Reason}");
    }

    public async Task<IResult> UnbanAsync(BanRequest request, string caller)
    {
        var prefix = PrefixOf(request.Prefix);
        var lifted = banManager.UnbanManually(prefix, WhoOf(request, caller), ReasonOf(request));
        if (lifted is [])
        {
            var hint = banManager.Active.FirstOrDefault(ban => ban.Prefix.Overlaps(prefix)) is { } near
                ? $", but {near.Prefix} has one"
                : "";
            return ApiJson.Error(StatusCodes.Status404NotFound, $"{prefix} has no ban{hint}");
        }

        await SaveAsync();
        return Results.Ok(BanList.Of(lifted, banManager.Policy));
    }

    public async Task<AuditPage> AuditAsync(
        string? prefix, string? cursor, string? limit, CancellationToken cancellation)
    {
        var before = cursor is null ? long.MaxValue : (long)ValueParser.WholeNumber(cursor, 0, long.MaxValue);
        var count = (int)ValueParser.WholeNumber(limit ?? "100", 1, 1000);
        Prefix? only = prefix is null ? null : PrefixOf(prefix);
        await SaveAsync();
        var entries = await store.AuditAsync(only, before, count + 1, cancellation);
        var next = entries.Count > count ? $"{entries[count - 1].Id}" : null;
        return new AuditPage([.. entries.Take(count).Select(AuditView.Of)], next);
    }

    private static Prefix PrefixOf(string? text) =>
        Prefix.Parse(text ?? throw new FormatException("'prefix' is missing; give an address or a prefix"));

    private static string WhoOf(BanRequest request, string caller) =>
        LineOf(request.User, "user") is { } user ? $"{caller}, as {user}" : caller;

    private static string ReasonOf(BanRequest request) => LineOf(request.Reason, "reason") ?? "no reason given";

    /// <summary>Prevents log injection: the text goes to the log, the notify script's report and terminals.</summary>
    private static string? LineOf(string? text, string name) => text switch
    {
        null or "" => null,
        { Length: <= MaxTextLength } when !text.Any(char.IsControl) => text,
        _ => throw new FormatException($"'{name}' must be one line of at most {MaxTextLength} characters"),
    };

    /// <summary>Gives the ban a flood's direction and rules, so that Flowspec spares the other traffic.</summary>
    private async Task<Ban> NarrowAsync(Ban ban, string id) =>
        await incidents.FindAsync(id, CancellationToken.None) is { Incident: var flood }
        && flood.Kind.IsFlood()
        && BanProposals.For(flood, banManager.Policy, ban.Since) is { } proposal
        && proposal.Prefix == ban.Prefix
            ? proposal with { Until = ban.Until, By = ban.By, Reason = ban.Reason }
            : throw new FormatException($"'incident' is not the id of a flood at or from {ban.Prefix}");

    /// <summary>
    /// Saves before responding, so that a confirmed change survives a crash. If the database is unavailable, the change
    /// still takes effect.
    /// </summary>
    private async Task SaveAsync()
    {
        using var timeout = new CancellationTokenSource(DatabaseTimeout, time);
        await persistence.CatchUpAsync(timeout.Token);
    }
}
