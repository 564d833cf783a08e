using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Validation;

// .NET 10 marks the resolver interfaces as experimental.
#pragma warning disable ASP0029

namespace MediumTypes.AspNetCore;

/// <summary>
/// Makes AddValidation check a <see cref="Body{T}"/> as it would its value, so that errors name "Name" and not
/// "Value.Name".
/// </summary>
internal sealed class BodyValidation : IValidatableInfoResolver, IValidatableInfo
{
    public static void AddTo(IServiceCollection services) => services.PostConfigure<ValidationOptions>(options =>
    {
        // A first resolver would turn validation on for an app that has not asked for it.
        if (options.Resolvers is [not BodyValidation, ..])
        {
            options.Resolvers.Insert(0, new BodyValidation());
        }
    });

    public bool TryGetValidatableTypeInfo(Type type, [NotNullWhen(true)] out IValidatableInfo? validatableInfo)
    {
        validatableInfo = null;
        return false;
    }

    public bool TryGetValidatableParameterInfo(
        ParameterInfo parameterInfo, [NotNullWhen(true)] out IValidatableInfo? validatableInfo)
    {
        bool isBody = parameterInfo.ParameterType.IsAssignableTo(typeof(IBody))
            && !parameterInfo.IsDefined(typeof(SkipValidationAttribute));
        validatableInfo = isBody ? this : null;
        return isBody;
    }

    public async Task ValidateAsync(object? value, ValidateContext context, CancellationToken cancellationToken)
    {
        value = (value as IBody)?.Value;
        if (value is not IEnumerable items || value is string)
        {
            await ValidateOneAsync(value, context, cancellationToken);
            return;
        }

        string path = context.CurrentValidationPath;
        foreach ((int index, object? item) in items.Cast<object?>().Index())
        {
            context.CurrentValidationPath = $"{path}[{index}]";
            await ValidateOneAsync(item, context, cancellationToken);
        }

        context.CurrentValidationPath = path;
    }

    private static async Task ValidateOneAsync(
        object? value, ValidateContext context, CancellationToken cancellationToken)
    {
        for (Type? type = value?.GetType(); type is not null; type = type.BaseType)
        {
            if (context.ValidationOptions.TryGetValidatableTypeInfo(type, out IValidatableInfo? info))
            {
                ValidationContext outer = context.ValidationContext;

                // An attribute that looks at other members finds them through this.
                context.ValidationContext = new(value!, outer.DisplayName, outer, outer.Items);
                await info.ValidateAsync(value, context, cancellationToken);
                context.ValidationContext = outer;
                return;
            }
        }
    }
}
