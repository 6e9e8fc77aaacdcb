using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Anomaly.EndToEnd.Tests.Promises;

public sealed class TypePromiseTests
{
    private const BindingFlags Own =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    [Theory]
    [InlineData("Core")]
    [InlineData("Ingest")]
    [InlineData("Detectors")]
    [InlineData("Simulation")]
    [InlineData("Actors")]
    public void Public_types_keep_their_members(string project) => new Promised($"types/{project}").AssertSameAs(
        from type in Assembly.Load($"Anomaly.{project}").GetExportedTypes()
        from member in type.GetMembers(Own).Where(IsWritten).Select(member => $": {Short(member)}").Prepend("")
        select $"{type.FullName}{member}");

    /// <summary>Not the accessors of properties, nor what the compiler adds to a record.</summary>
    private static bool IsWritten(MemberInfo member) =>
        !member.IsDefined(typeof(CompilerGeneratedAttribute)) && !Regex.IsMatch(member.Name, "^[gs]et_|^value__$");

    private static string Short(MemberInfo member) => Regex.Replace($"{member}", @"(\w+\.)+(?=\w)|`\d", "");
}
