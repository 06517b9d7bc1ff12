using Microsoft.AspNetCore.Identity;
using static System.Threading.Tasks.Task;
using Token = System.Threading.CancellationToken;
using User = Microsoft.AspNetCore.Identity.IdentityUser;

/// <summary>Two accounts in memory. Each one's email and password are its name.</summary>
class Store : IUserPasswordStore<User>, IUserEmailStore<User>, IUserSecurityStampStore<User>,
    IUserTwoFactorStore<User>, IUserAuthenticatorKeyStore<User>, IUserTwoFactorRecoveryCodeStore<User>,
    IUserPhoneNumberStore<User>
{
    public static readonly List<User> Users = [Account("admin"), Account("editor")];

    public static string AuthenticatorKey;
    public static readonly List<string> RecoveryCodes = ["ABCDE-01234"];

    static User Account(string name)
    {
        var user = new User(name) { Email = name, NormalizedUserName = name.ToUpperInvariant() };
        user.PasswordHash = new PasswordHasher<User>().HashPassword(user, name);
        return user;
    }

    /// <summary>Replaces the objects, so that a request under way keeps the stamp that it has read.</summary>
    public static void EndSessions()
    {
        for (var at = 0; at < Users.Count; at++)
        {
            var old = Users[at];
            Users[at] = new User(old.UserName)
            {
                Id = old.Id,
                Email = old.Email,
                NormalizedUserName = old.NormalizedUserName,
                PasswordHash = old.PasswordHash,
            };
        }
    }

    public Task<User> FindByIdAsync(string id, Token _) => FromResult(Users.Find(user => user.Id == id));
    public Task<User> FindByNameAsync(string name, Token _) =>
        FromResult(Users.Find(user => user.NormalizedUserName == name));
    public Task<User> FindByEmailAsync(string email, Token token) => FindByNameAsync(email, token);

    public Task<string> GetUserIdAsync(User user, Token _) => FromResult(user.Id);
    public Task<string> GetUserNameAsync(User user, Token _) => FromResult(user.UserName);
    public Task<string> GetNormalizedUserNameAsync(User user, Token _) => FromResult(user.NormalizedUserName);
    public Task<string> GetEmailAsync(User user, Token _) => FromResult(user.Email);
    public Task<string> GetNormalizedEmailAsync(User user, Token _) => FromResult(user.NormalizedUserName);
    public Task<bool> GetEmailConfirmedAsync(User user, Token _) => FromResult(true);
    public Task<string> GetPasswordHashAsync(User user, Token _) => FromResult(user.PasswordHash);
    public Task<bool> HasPasswordAsync(User user, Token _) => FromResult(true);
    public Task<string> GetSecurityStampAsync(User user, Token _) => FromResult(user.SecurityStamp);

    public Task<bool> GetTwoFactorEnabledAsync(User user, Token _) => FromResult(AuthenticatorKey != null);
    public Task<string> GetAuthenticatorKeyAsync(User user, Token _) => FromResult(AuthenticatorKey);
    public Task<int> CountCodesAsync(User user, Token _) => FromResult(RecoveryCodes.Count);
    public Task<bool> RedeemCodeAsync(User user, string code, Token _) => FromResult(RecoveryCodes.Remove(code));
    public Task<string> GetPhoneNumberAsync(User user, Token _) => FromResult<string>(null);
    public Task<bool> GetPhoneNumberConfirmedAsync(User user, Token _) => FromResult(false);

    // Redeeming a code saves the account as it is.
    public Task<IdentityResult> UpdateAsync(User user, Token _) => FromResult(IdentityResult.Success);
    public Task SetNormalizedUserNameAsync(User user, string name, Token _) => CompletedTask;
    public Task SetNormalizedEmailAsync(User user, string email, Token _) => CompletedTask;

    // No test changes an account in any other way.
    public Task SetTwoFactorEnabledAsync(User user, bool enabled, Token _) => throw new NotSupportedException();
    public Task SetPhoneNumberAsync(User user, string number, Token _) => throw new NotSupportedException();
    public Task SetPhoneNumberConfirmedAsync(User user, bool confirmed, Token _) => throw new NotSupportedException();
    public Task SetAuthenticatorKeyAsync(User user, string key, Token _) => throw new NotSupportedException();
    public Task ReplaceCodesAsync(User user, IEnumerable<string> codes, Token _) => throw new NotSupportedException();
    public Task<IdentityResult> CreateAsync(User user, Token _) => throw new NotSupportedException();
    public Task<IdentityResult> DeleteAsync(User user, Token _) => throw new NotSupportedException();
    public Task SetUserNameAsync(User user, string name, Token _) => throw new NotSupportedException();
    public Task SetEmailAsync(User user, string email, Token _) => throw new NotSupportedException();
    public Task SetEmailConfirmedAsync(User user, bool confirmed, Token _) => throw new NotSupportedException();
    public Task SetPasswordHashAsync(User user, string hash, Token _) => throw new NotSupportedException();
    public Task SetSecurityStampAsync(User user, string stamp, Token _) => throw new NotSupportedException();

    public void Dispose() { }
}
