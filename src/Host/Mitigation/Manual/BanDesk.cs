using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Mitigation.Bans;
using Anomaly.Host.Mitigation.Records;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage.Incidents;
using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Mitigation.Manual;

/// <summary>Answers people's requests. A faulty one is a <see cref="FormatException"/>.</summary>
internal sealed class BanDesk(
    BanBook book, Bookkeeper bookkeeper, LedgerTables tables, IncidentStore incidents, TimeProvider time)
{
    private const int LongestText = 500;

    private static readonly TimeSpan PatienceWithDatabase = TimeSpan.FromSeconds(3);

    public async Task<IResult> BanAsync(BanRequest request, string caller)
    {
        TimeSpan? duration = request.Duration switch
        {
            null => book.Policy.BanTime,
            "forever" => null,
            var text => Values.Duration(text, "1s", "366d"),
        };
        var ban = Proposals.ByHand(
            PrefixOf(request.Prefix), duration, WhoOf(request, caller), ReasonOf(request), time.GetUtcNow());
        ban = request.Incident is { } id ? await NarrowAsync(ban, id) : ban;
        var refusal = book.BanByHand(ban);
        await SaveAsync();
        return refusal is null
            ? Results.Ok(BanView.Of(ban, book.Policy))
            : ApiJson.Error(StatusCodes.Status409Conflict, $"not banned: {refusal.Reason}");
    }

    public async Task<IResult> UnbanAsync(BanRequest request, string caller)
    {
        var prefix = PrefixOf(request.Prefix);
        var lifted = book.UnbanByHand(prefix, WhoOf(request, caller), ReasonOf(request));
        if (lifted is [])
        {
            var hint = book.Active.FirstOrDefault(ban => ban.Prefix.Overlaps(prefix)) is { } near
                ? $", but {near.Prefix} has one"
                : "";
            return ApiJson.Error(StatusCodes.Status404NotFound, $"{prefix} has no ban{hint}");
        }

        await SaveAsync();
        return Results.Ok(BanList.Of(lifted, book.Policy));
    }

    public async Task<AuditPage> AuditAsync(
        string? prefix, string? cursor, string? limit, CancellationToken cancellation)
    {
        var before = cursor is null ? long.MaxValue : (long)Values.WholeNumber(cursor, 0, long.MaxValue);
        var count = (int)Values.WholeNumber(limit ?? "100", 1, 1000);
        Prefix? only = prefix is null ? null : PrefixOf(prefix);
        await SaveAsync();
        var entries = await tables.AuditAsync(only, before, count + 1, cancellation);
        var next = entries.Count > count ? $"{entries[count - 1].Id}" : null;
        return new AuditPage([.. entries.Take(count).Select(AuditView.Of)], next);
    }

    private static Prefix PrefixOf(string? text) =>
        Prefix.Parse(text ?? throw new FormatException("'prefix' is missing; give an address or a prefix"));

    private static string WhoOf(BanRequest request, string caller) =>
        LineOf(request.User, "user") is { } user ? $"{caller}, as {user}" : caller;

    private static string ReasonOf(BanRequest request) => LineOf(request.Reason, "reason") ?? "no reason given";

    /// <summary>It goes into the log, the script's report and terminals, where it must not forge a line.</summary>
    private static string? LineOf(string? text, string name) => text switch
    {
        null or "" => null,
        { Length: <= LongestText } when !text.Any(char.IsControl) => text,
        _ => throw new FormatException($"'{name}' must be one line of at most {LongestText} characters"),
    };

    /// <summary>Gives the ban a flood's direction and rules, so that Flowspec spares the other traffic.</summary>
    private async Task<Ban> NarrowAsync(Ban ban, string id) =>
        await incidents.FindAsync(id, CancellationToken.None) is { Incident: var flood }
        && flood.Kind.IsFlood()
        && Proposals.For(flood, book.Policy, ban.Since) is { } proposal
        && proposal.Prefix == ban.Prefix
            ? proposal with { Until = ban.Until, By = ban.By, Reason = ban.Reason }
            : throw new FormatException($"'incident' is not the id of a flood at or from {ban.Prefix}");

    /// <summary>What a person is told must outlast a crash. Without the database it stands all the same.</summary>
    private async Task SaveAsync()
    {
        using var patience = new CancellationTokenSource(PatienceWithDatabase, time);
        await bookkeeper.CatchUpAsync(patience.Token);
    }
}
