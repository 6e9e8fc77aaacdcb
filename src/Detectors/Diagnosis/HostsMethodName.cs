namespace Anomaly.Detectors.Diagnosis;

/// <summary>The method under whose name the rules' own measurements appear as votes.</summary>
internal static class HostsMethodName
{
    public const string Name = "hosts";
}
