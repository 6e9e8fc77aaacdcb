namespace Anomaly.Ingest;

/// <summary>What has been learned about the counters and times of one stream.</summary>
internal readonly record struct StreamHabits(KeptStartCorrector KeptStarts, TotalsBehaviour Totals);
