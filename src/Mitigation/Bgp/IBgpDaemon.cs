using Anomaly.Mitigation.Rules;

namespace Anomaly.Mitigation.Bgp;

/// <summary>Sends commands to a BGP daemon. Every call is idempotent, and returns an error message or null.</summary>
internal interface IBgpDaemon
{
    string Name { get; }

    Task<string?> AnnounceAsync(Announcement announcement, CancellationToken cancellation);

    Task<string?> WithdrawAsync(Announcement announcement, CancellationToken cancellation);

    /// <summary>Checks whether the daemon accepts commands, and changes nothing.</summary>
    Task<string?> ProbeAsync(CancellationToken cancellation);
}
