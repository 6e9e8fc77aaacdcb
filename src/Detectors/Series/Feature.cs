namespace Anomaly.Detectors.Senatus;

/// <summary>The flow fields that SENATUS elects senators for.</summary>
public enum Feature
{
    SourceNetwork,
    DestinationNetwork,
    SourcePort,
    DestinationPort,
}
