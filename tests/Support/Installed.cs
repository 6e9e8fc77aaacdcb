using Anomaly.Core;

namespace Anomaly.Tests.Support;

/// <summary>The other programs that tests work with. A test is skipped where one that it needs is missing.</summary>
internal static class Installed
{
    public static string? Find(string program) =>
        ExecutableSearch.Find(program) ?? ExecutableSearch.Find($"/usr/sbin/{program}");

    public static string? SkipWithout(params string[] programs) =>
        OperatingSystem.IsLinux() && programs.All(program => Find(program) is not null)
            ? null
            : $"Needs Linux with {string.Join(", ", programs)}.";
}

internal sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(params string[] programs) => Skip = Installed.SkipWithout(programs);
}

internal sealed class TheoryWithAttribute : TheoryAttribute
{
    public TheoryWithAttribute(params string[] programs) => Skip = Installed.SkipWithout(programs);
}
