namespace Anomaly.Ingest;

/// <summary>What is wrong with a record's sampling rate.</summary>
internal enum RateFault : byte
{
    None,

    /// <summary>The bytes were swapped, and only the corrected value is plausible.</summary>
    Swapped,

    /// <summary>The bytes were probably swapped, but the stated value is possible too.</summary>
    ProbablySwapped,

    Implausible,

    /// <summary>The exporter samples, but has given no rate for this record.</summary>
    Missing,

    /// <summary>The rate was announced for other records, and may not apply to this one.</summary>
    Guessed,
}
