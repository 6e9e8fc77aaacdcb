namespace Anomaly.Mitigation.Bans;

internal enum MitigationMode
{
    Off,
    Blackhole,
    Flowspec,
}
