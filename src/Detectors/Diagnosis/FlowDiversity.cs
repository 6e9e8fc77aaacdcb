namespace Anomaly.Detectors.Diagnosis;

/// <summary>How varied the senders and TCP flags of a counter's records are. It rules out most downloads.</summary>
/// <param name="Senders">A lower bound on the pairs of source address and port; it saturates at 64.</param>
/// <param name="AlikeShare">At most this share of the records have the same TCP flags.</param>
/// <param name="HasFlagless">Whether any of them is UDP, or has no flags.</param>
internal readonly record struct FlowDiversity(int Senders, double AlikeShare, bool HasFlagless);
