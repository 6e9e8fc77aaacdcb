using Anomaly.Core;

namespace Anomaly.Alerting;

/// <summary>The settings that decide which incidents are sent, and how long a delivery is retried.</summary>
internal sealed record AlertPolicy(Severity MinSeverity, int Limit, TimeSpan RetryFor);
