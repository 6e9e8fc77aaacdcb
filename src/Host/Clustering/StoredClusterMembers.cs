using System.Globalization;
using System.Text;
using Anomaly.Core;
using Anomaly.Storage.Blobs;

namespace Anomaly.Host.Clustering;

/// <summary>
/// Records in the database which nodes were last in the cluster, and when. When the first seed node restarts, it finds
/// them there, so it does not start a second cluster while the existing one is unreachable.
/// </summary>
internal sealed class StoredClusterMembers(IBlobStore blobs, TimeProvider time)
{
    public static readonly TimeSpan RenewInterval = TimeSpan.FromSeconds(3);

    /// <summary>The blob's lines are the format version, the Unix time in milliseconds, and one address each.</summary>
    private const string BlobName = "members";
    private const string Version = "1";

    private static readonly TimeSpan ValidFor = 4 * RenewInterval;

    /// <returns>The registered addresses. While the database is unavailable, nodes are assumed to be running.</returns>
    public async Task<(string[] Addresses, bool AreRunning)> ReadAsync(CancellationToken cancellation)
    {
        try
        {
            var lines = Encoding.UTF8.GetString(await blobs.LoadAsync(BlobName, cancellation) ?? []).Split('\n');
            return lines is [Version, var stamp, _, ..] && long.TryParse(stamp, out var written)
                ? (lines[2..], IsFresh(written))
                : ([], false);
        }
        catch (StoreUnavailableException)
        {
            return ([], true);
        }
    }

    public async Task WriteAsync(IEnumerable<string> addresses, CancellationToken cancellation)
    {
        var now = time.GetUtcNow().ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture);
        try
        {
            var text = string.Join('\n', [Version, now, .. addresses]);
            await blobs.SaveAsync(BlobName, Encoding.UTF8.GetBytes(text), cancellation);
        }
        catch (StoreUnavailableException)
        {
            // The store reports the outage itself, and no node can start during it.
        }
    }

    private bool IsFresh(long written) =>
        Math.Abs(time.GetUtcNow().ToUnixTimeMilliseconds() - written) < ValidFor.TotalMilliseconds;
}
