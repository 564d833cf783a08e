using System.Reflection;
using System.Runtime.Versioning;

namespace MediumTypes.Tests;

public class TargetTests
{
    [Fact]
    public void The_build_under_test_is_netstandard() =>
        Assert.Equal(
            ".NETStandard,Version=v2.0",
            typeof(MediumType).Assembly.GetCustomAttribute<TargetFrameworkAttribute>().FrameworkName);
}
