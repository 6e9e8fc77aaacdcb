using Anomaly.Core;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>One measurement or decision at the address that the operator asked to have explained.</summary>
/// <param name="Time">The start of the bin or the window.</param>
/// <param name="Subject">The class of traffic, or the kind of event that was looked for.</param>
internal sealed record AddressExplanation(long Time, Prefix Address, string Subject, string Text);
