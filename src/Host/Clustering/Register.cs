using System.Globalization;
using System.Text;
using Anomaly.Host.Storage;
using Anomaly.Host.Storage.Blobs;

namespace Anomaly.Host.Clustering;

/// <summary>
/// Keeps in the database which nodes were last in the cluster, and when. A first seed that restarts finds them there,
/// and does not found a second cluster beside one that it cannot reach.
/// </summary>
internal sealed class Register(IBlobStore blobs, TimeProvider time)
{
    public static readonly TimeSpan RenewEvery = TimeSpan.FromSeconds(3);

    /// <summary>A line each: the version, the time in milliseconds, and the addresses.</summary>
    private const string BlobName = "members";
    private const string Version = "1";

    private static readonly TimeSpan GoodFor = 4 * RenewEvery;

    /// <returns>Whether they run is taken to be so while the database is away.</returns>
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
            // The store reports its own absence, and no node starts without it.
        }
    }

    private bool IsFresh(long written) =>
        Math.Abs(time.GetUtcNow().ToUnixTimeMilliseconds() - written) < GoodFor.TotalMilliseconds;
}
