using CsCheck;

namespace Anomaly.Tests.Support;

internal static class Property
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed argument fixes only the first of them.</summary>
    public static void Holds<T>(this Gen<T> cases, Action<T> assertion, ulong count = 2000)
    {
        for (ulong seed = 0; seed < count; seed++)
        {
            var pcg = new PCG(stream: 1, Core.StableHash.Combine(0, seed));
            cases.Sample(assertion, seed: pcg.ToString(), iter: 1, threads: 1);
        }
    }
}
