namespace Anomaly.Alerting;

/// <summary>Alerting cannot start, because it would repeat alerts that were already sent.</summary>
internal sealed class AlertingException(string message) : Exception(message);
