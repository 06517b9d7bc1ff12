using Microsoft.AspNetCore.Identity;
using static System.Threading.Tasks.Task;
using Token = System.Threading.CancellationToken;
using User = Microsoft.AspNetCore.Identity.IdentityUser;

/// <summary>Accounts in memory. Of the first two, each one's email and password are its name.</summary>
class Store : IUserPasswordStore<User>, IUserEmailStore<User>, IUserSecurityStampStore<User>,
    IUserTwoFactorStore<User>, IUserAuthenticatorKeyStore<User>, IUserTwoFactorRecoveryCodeStore<User>,
    IUserPhoneNumberStore<User>
{
    public static readonly List<User> Users = [Account("admin"), Account("editor")];
    static readonly Dictionary<string, string> Keys = [];
    static readonly Dictionary<string, List<string>> Codes = [];

    static User Account(string name)
    {
        var upper = name.ToUpperInvariant();
        var user = new User(name) { Email = name, EmailConfirmed = true, NormalizedUserName = upper, NormalizedEmail = upper };
        user.PasswordHash = new PasswordHasher<User>().HashPassword(user, name);
        return user;
    }

    /// <summary>For all accounts. Returns their recovery code.</summary>
    public static string AddSecondFactor(string key)
    {
        foreach (var user in Users) (user.TwoFactorEnabled, Keys[user.Id], Codes[user.Id]) = (true, key, ["ABCDE-01234"]);
        return "ABCDE-01234";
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
                EmailConfirmed = old.EmailConfirmed,
                NormalizedEmail = old.NormalizedEmail,
                NormalizedUserName = old.NormalizedUserName,
                PasswordHash = old.PasswordHash,
                TwoFactorEnabled = old.TwoFactorEnabled,
            };
        }
    }

    static List<string> CodesOf(User user) => Codes.GetValueOrDefault(user.Id) ?? [];

    public Task<User> FindByIdAsync(string id, Token _) => FromResult(Users.Find(user => user.Id == id));
    public Task<User> FindByNameAsync(string name, Token _) => FromResult(Users.Find(user => user.NormalizedUserName == name));
    public Task<User> FindByEmailAsync(string email, Token _) => FromResult(Users.Find(user => user.NormalizedEmail == email));

    public Task<string> GetUserIdAsync(User user, Token _) => FromResult(user.Id);
    public Task<string> GetUserNameAsync(User user, Token _) => FromResult(user.UserName);
    public Task<string> GetNormalizedUserNameAsync(User user, Token _) => FromResult(user.NormalizedUserName);
    public Task<string> GetEmailAsync(User user, Token _) => FromResult(user.Email);
    public Task<string> GetNormalizedEmailAsync(User user, Token _) => FromResult(user.NormalizedEmail);
    public Task<bool> GetEmailConfirmedAsync(User user, Token _) => FromResult(user.EmailConfirmed);
    public Task<string> GetPasswordHashAsync(User user, Token _) => FromResult(user.PasswordHash);
    public Task<bool> HasPasswordAsync(User user, Token _) => FromResult(true);
    public Task<string> GetSecurityStampAsync(User user, Token _) => FromResult(user.SecurityStamp);
    public Task<bool> GetTwoFactorEnabledAsync(User user, Token _) => FromResult(user.TwoFactorEnabled);
    public Task<string> GetAuthenticatorKeyAsync(User user, Token _) => FromResult(Keys.GetValueOrDefault(user.Id));
    public Task<int> CountCodesAsync(User user, Token _) => FromResult(CodesOf(user).Count);
    public Task<string> GetPhoneNumberAsync(User user, Token _) => FromResult<string>(null);
    public Task<bool> GetPhoneNumberConfirmedAsync(User user, Token _) => FromResult(false);

    public Task<IdentityResult> CreateAsync(User user, Token token)
    {
        Users.Add(user);
        return UpdateAsync(user, token);
    }

    // The objects are the store, so each change is saved as it is made.
    public Task<IdentityResult> UpdateAsync(User user, Token _) => FromResult(IdentityResult.Success);
    public Task<bool> RedeemCodeAsync(User user, string code, Token _) => FromResult(CodesOf(user).Remove(code));
    public Task SetUserNameAsync(User user, string name, Token _) => FromResult(user.UserName = name);
    public Task SetNormalizedUserNameAsync(User user, string name, Token _) => FromResult(user.NormalizedUserName = name);
    public Task SetEmailAsync(User user, string email, Token _) => FromResult(user.Email = email);
    public Task SetNormalizedEmailAsync(User user, string email, Token _) => FromResult(user.NormalizedEmail = email);
    public Task SetEmailConfirmedAsync(User user, bool confirmed, Token _) => FromResult(user.EmailConfirmed = confirmed);
    public Task SetPasswordHashAsync(User user, string hash, Token _) => FromResult(user.PasswordHash = hash);
    public Task SetSecurityStampAsync(User user, string stamp, Token _) => FromResult(user.SecurityStamp = stamp);
    public Task SetTwoFactorEnabledAsync(User user, bool enabled, Token _) => FromResult(user.TwoFactorEnabled = enabled);
    public Task SetAuthenticatorKeyAsync(User user, string key, Token _) => FromResult(Keys[user.Id] = key);
    public Task ReplaceCodesAsync(User user, IEnumerable<string> codes, Token _) => FromResult(Codes[user.Id] = [.. codes]);

    // No test changes an account in any other way.
    public Task SetPhoneNumberAsync(User user, string number, Token _) => throw new NotSupportedException();
    public Task SetPhoneNumberConfirmedAsync(User user, bool confirmed, Token _) => throw new NotSupportedException();
    public Task<IdentityResult> DeleteAsync(User user, Token _) => throw new NotSupportedException();

    public void Dispose() { }
}
