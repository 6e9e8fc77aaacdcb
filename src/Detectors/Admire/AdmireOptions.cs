namespace Anomaly.Detectors.Admire;

public sealed record AdmireOptions
{
    /// <summary>The paper's loose setting.</summary>
    public static AdmireOptions PaperLoose { get; } = new()
    {
        Theta = 1,
        Votes = [5, 6, 7, 4, 7],
        SourcesPerCell = null,
        HashesDestinations = false,
        DropsOutliers = false,
    };

    /// <summary>The paper's strict setting.</summary>
    public static AdmireOptions PaperStrict { get; } = PaperLoose with { Theta = 2, Votes = [2, 5, 4, 2, 3] };

    /// <summary>M: how many independent hash functions split the traffic.</summary>
    public int Hashes { get; init; } = 8;

    /// <summary>N: into how many sub-traffics each of them splits it, until the sources have been counted.</summary>
    public int SubTraffics { get; init; } = 4;

    /// <summary>N′: into how many cells a sub-traffic is split again. They are the dimensions of its PCA.</summary>
    public int Cells { get; init; } = 4;

    /// <summary>
    /// N adapts to the link so that a cell holds about this many sources per bin. Null keeps N fixed.
    /// </summary>
    public int? SourcesPerCell { get; init; } = 16;

    /// <summary>Whether a second set of sketches, hashed on the destination, names targets.</summary>
    public bool HashesDestinations { get; init; } = true;

    /// <summary>CP: the normal subspace ends before the component that brings the variance to this share.</summary>
    public double CumulativeProportion { get; init; } = 0.7;

    /// <summary>θ: a sub-traffic is listed when its SPE exceeds median + θ·MAD.</summary>
    public double Theta { get; init; } = 3;

    /// <summary>V: how many of the M lists must hold an address, for and B in turn.</summary>
    public IReadOnlyList<int> Votes { get; init; } = [6, 6, 6, 6, 6];

    public int WindowBins { get; init; } = 60;

    /// <summary>The number of bins after which a subspace is fitted again.</summary>
    public int RefitBins { get; init; } = 20;

    /// <summary>Whether bins far from the others are left out when a subspace is fitted.</summary>
    public bool DropsOutliers { get; init; } = true;

    /// <summary>An address is reported only if its packets, at the bin's rate, exceed this in 15 minutes.</summary>
    public int PacketFloor { get; init; } = 500;

    /// <summary>
    /// An address also needs this many sampled packets in the bin. At 1:1000 a single one would pass the packet floor.
    /// </summary>
    public int FewestPackets { get; init; } = 15;
}
