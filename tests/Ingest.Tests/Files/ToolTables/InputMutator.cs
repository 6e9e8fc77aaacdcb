namespace Anomaly.Ingest.Tests;

internal static class InputMutator
{
    /// <summary>Reads seeded mutations of valid input. The sink checks each flow.</summary>
    public static void AssertHarmless(byte[] original)
    {
        // Well above the readers' fixed buffers, and far below what trusting a damaged length would take.
        const long AllocationLimit = 64 << 20;
        var random = new Random(11);
        for (var round = 0; round < 300; round++)
        {
            var mutant = original.ToArray();
            for (var changes = random.Next(1, 5); changes > 0; changes--)
            {
                byte[] replacements = [0, 255, (byte)random.Next(256), original[random.Next(original.Length)]];
                mutant[random.Next(mutant.Length)] = replacements[random.Next(replacements.Length)];
            }

            mutant = random.Next(5) == 0 ? mutant[..random.Next(mutant.Length)] : mutant;
            var before = GC.GetAllocatedBytesForCurrentThread();

            var failure = Xunit.Record.Exception(() => ReadOutcome.Of(mutant));

            Assert.True(failure is null or InputException, $"{Convert.ToHexString(mutant)}: {failure}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, AllocationLimit);
        }
    }
}
